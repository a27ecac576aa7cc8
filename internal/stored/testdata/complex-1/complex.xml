<complexModel>
 <Numbers>rnsfp/1 complex prec=70 [0x1.999999999999999998p-4 -0x1.287eae04cab5673c7p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 mode=ToNearestAway [0x1.999999999999999998p-4 -0x1.287eae04cab5673c7p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 mode=ToZero [0x1.999999999999999998p-4 -0x1.287eae04cab5673c68p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 mode=AwayFromZero [0x1.9999999999999999ap-4 -0x1.287eae04cab5673c7p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 mode=ToNegativeInf [0x1.999999999999999998p-4 -0x1.287eae04cab5673c7p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 mode=ToPositiveInf [0x1.9999999999999999ap-4 -0x1.287eae04cab5673c68p-996578432]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 [-0x0p+0 -inf]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 [nan 0x0p+0]</Numbers>
 <Numbers>rnsfp/1 complex prec=70 [0x1.eb851eb851eb7ffffe147ae147ae148p-6 -0x1.63cb3738f34011c6f1065710eeb5a5p-996578434]</Numbers>
 <Vectors>rnsfp/1 cvector 3 prec=70 mode=ToNegativeInf [0x0p+0 0x1.bb67ae8584caa73b2p+0 0x1.5fce63a0fd5ed7b6bp-2 0x1.749199c6dc180964fp+0 0x0p+0 0x1p+0]</Vectors>
 <Vectors>rnsfp/1 cvector 2 prec=70 mode=ToNegativeInf [0x1.5fce63a0fd5ed7b6bp-2 0x1.749199c6dc180964fp+0 0x1p+0 0x0p+0]</Vectors>
 <Vectors>rnsfp/1 cvector 0 prec=70 []</Vectors>
 <Matrices>rnsfp/1 cmatrix 2x3 prec=70 mode=ToNegativeInf [0x0p+0 0x1.bb67ae8584caa73b2p+0 0x1.5fce63a0fd5ed7b6bp-2 0x1.749199c6dc180964fp+0 0x0p+0 0x1p+0 0x1.6a09e667f3bcc908bp-1 0x1.6a09e667f3bcc908bp-1 0x1p+0 0x0p+0 0x1.749199c6dc180964fp+0 0x1.5fce63a0fd5ed7b6bp-2]</Matrices>
 <Matrices>rnsfp/1 cmatrix 3x2 prec=70 mode=ToNegativeInf [0x0p+0 -0x1.bb67ae8584caa73b2p+0 0x1.6a09e667f3bcc908bp-1 -0x1.6a09e667f3bcc908bp-1 0x1.5fce63a0fd5ed7b6bp-2 -0x1.749199c6dc180964fp+0 0x1p+0 -0x0p+0 0x0p+0 -0x1p+0 0x1.749199c6dc180964fp+0 -0x1.5fce63a0fd5ed7b6bp-2]</Matrices>
 <Matrices>rnsfp/1 cmatrix 0x4 prec=70 []</Matrices>
</complexModel>