<model>
 <Floats>rnsfp/1 float prec=113 [-0x1.5555555555555555555555555555p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 mode=ToNearestAway [-0x1.5555555555555555555555555555p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 mode=ToZero [-0x1.5555555555555555555555555555p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 mode=AwayFromZero [-0x1.5555555555555555555555555556p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 mode=ToNegativeInf [-0x1.5555555555555555555555555556p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 mode=ToPositiveInf [-0x1.5555555555555555555555555555p-2]</Floats>
 <Floats>rnsfp/1 float prec=113 [0x0p+0]</Floats>
 <Floats>rnsfp/1 float prec=113 [-0x0p+0]</Floats>
 <Floats>rnsfp/1 float prec=113 [inf]</Floats>
 <Floats>rnsfp/1 float prec=113 [-inf]</Floats>
 <Floats>rnsfp/1 float prec=113 [nan]</Floats>
 <Floats>rnsfp/1 float prec=113 [0x1p+1073741822]</Floats>
 <Floats>rnsfp/1 float prec=113 [0x1p-1073741824]</Floats>
 <Floats>rnsfp/1 float prec=113 [0x1.c71c71c71c71c71c71c71c71c71b8e38e38e38e38e38e38e38e38e39p-4]</Floats>
 <Floats>rnsfp/1 float prec=113 [0x1.0000000000000000000000000000000000000000000000000000001p+0]</Floats>
 <Floats>rnsfp/1 float prec=2 [0x1.8p-1]</Floats>
 <Floats>rnsfp/1 float prec=1000 roundeach [0x1.6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6db6p-1]</Floats>
 <Floats>rnsfp/1 float prec=8 [0x1.6ep-1]</Floats>
 <Vectors>rnsfp/1 vector 3 prec=70 mode=ToNegativeInf roundeach [-0x1.249249249249249248p-2 -0x1.249249249249249248p-3 0x0p+0]</Vectors>
 <Vectors>rnsfp/1 vector 2 prec=70 mode=ToNegativeInf roundeach [-0x1.249249249249249248p-3 0x1.249249249249249248p-2]</Vectors>
 <Vectors>rnsfp/1 vector 0 prec=113 []</Vectors>
 <Matrices>rnsfp/1 matrix 2x3 prec=70 mode=ToNegativeInf roundeach [-0x1.249249249249249248p-2 -0x1.249249249249249248p-3 0x0p+0 0x1.249249249249249248p-3 0x1.249249249249249248p-2 0x1.b6db6db6db6db6db7p-2]</Matrices>
 <Matrices>rnsfp/1 matrix 3x2 prec=70 mode=ToNegativeInf roundeach [-0x1.249249249249249248p-2 0x1.249249249249249248p-3 -0x1.249249249249249248p-3 0x1.249249249249249248p-2 0x0p+0 0x1.b6db6db6db6db6db7p-2]</Matrices>
 <Matrices>rnsfp/1 matrix 0x4 prec=113 []</Matrices>
</model>