"""The build backend (PEP 517), which needs no other package, so that pip works offline.

A build needs Go and a C compiler. The wheel suits every Python 3, since it holds no extension module.
Run as a script from the root of the checkout, this writes the wheel into the given directory.
"""

from __future__ import annotations

import base64
import hashlib
import io
import platform
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

_PACKAGE = Path("bindings/python/rnsfp")
_MANUAL = Path("docs/python.md")
_SOURCES = ("pyproject.toml", "LICENSE", "go.mod", "go.sum", "bindings", "impl", "internal", "mk", str(_MANUAL))


def _script(name: str, *args: str) -> bytes:
    return subprocess.run(["sh", f"mk/{name}.sh", *args], check=True, stdout=subprocess.PIPE).stdout


def _version() -> str:
    return _script("shared-library", "--version").decode().strip()


def _metadata() -> bytes:
    fields = f"""Metadata-Version: 2.1
Name: rnsfp
Version: {_version()}
Summary: Multiple-precision linear algebra in the residue number system
License: MIT
Classifier: Topic :: Scientific/Engineering :: Mathematics
Classifier: Typing :: Typed
Requires-Python: >=3.9
Description-Content-Type: text/markdown

"""
    return fields.encode() + _MANUAL.read_bytes()


def _tag(library: bytes) -> str:
    if sys.platform == "darwin":
        return f"py3-none-macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    # The library links only glibc, and names the version of each symbol that it needs. pip knows
    # no glibc before 2.17 on arm64.
    minor = max([17, *map(int, re.findall(rb"\0GLIBC_2\.(\d+)", library))])
    return f"py3-none-manylinux_2_{minor}_{platform.machine()}"


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Write the wheel, and return its name."""
    stem = f"rnsfp-{_version()}"
    files = {f"rnsfp/{path.name}": path.read_bytes() for path in sorted([*_PACKAGE.glob("*.py"), _PACKAGE / "py.typed"])}
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "library")
        _script("shared-library", str(library))
        files["rnsfp/librnsfp.so"] = library.read_bytes()
    tag = _tag(files["rnsfp/librnsfp.so"])
    info, name = f"{stem}.dist-info", f"{stem}-{tag}.whl"
    files[f"{info}/LICENSE"] = Path("LICENSE").read_bytes()
    files[f"{info}/NOTICES"] = _script("notices", "--library")
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: rnsfp_build\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = ("".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that a build can be repeated
            entry.external_attr = (0o100755 if path.endswith(".so") else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Write an archive of the sources that a wheel needs, and return its name."""
    stem, metadata = f"rnsfp-{_version()}", _metadata()
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for source in _SOURCES:
            archive.add(source, f"{stem}/{source}", filter=lambda f: None if f.name.endswith((".so", "__pycache__")) else f)
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(Path(sys.argv[1], build_wheel(sys.argv[1])))
