"""What a guest needs from the host: its image, and the packages to test. Slow parts are kept."""

import hashlib
import os
import shutil
import sys
from pathlib import Path

from commands import CHECKOUT, HERE, run

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "upright-guest"
RELEASE_0_1 = "8b03bb15ce33fe52745b2f9e1d10bc53ec4d995d"
MODULES = ("base-station", "firmware-sensor", "firmware-actuator")
IMAGE_SOURCES = ("image.py", "init", "plant.c", "kernel/*", "root/**/*")


def image(debian: str) -> Path:
    """Returns the folder with the disk, kernel and initrd for a release of Debian."""
    digest = hashlib.sha256()
    for source in sorted(path for pattern in IMAGE_SOURCES for path in HERE.glob(pattern)):
        digest.update(source.read_bytes() if source.is_file() else b"")
    folder = CACHE / f"{debian}-{digest.hexdigest()[:12]}"
    if not folder.exists():
        for outdated in CACHE.glob(f"{debian}-*"):
            shutil.rmtree(outdated)
        draft = CACHE / f"{debian}-draft"
        draft.mkdir(parents=True)
        run("fakeroot", sys.executable, "-B", HERE / "image.py", debian, draft)
        draft.rename(folder)
    return folder


def build_packages(checkout: Path, out: Path, *flags: str) -> Path:
    modules = ",".join(MODULES)
    run("./mvnw", "-B", "-q", "-DskipTests", *flags, "-pl", modules, "-am", "package", cwd=checkout)
    out.mkdir(parents=True)
    for module in MODULES:
        built = (checkout / module / "target").glob("*.deb")
        shutil.copy(max(built, key=os.path.getmtime), out)
    return out


def packages(out: Path) -> Path:
    """Builds this checkout's three packages."""
    return build_packages(CHECKOUT, out, "-Dquick", "-Dpackages.skip=false")


def released_packages() -> Path:
    """Returns those of release 0.1, built from this repository's history."""
    folder = CACHE / "release-0.1"
    if not folder.exists():
        source = CACHE / "source-0.1"
        shutil.rmtree(source, ignore_errors=True)
        run("git", "clone", "--quiet", "--no-checkout", CHECKOUT, source)
        run("git", "checkout", "--quiet", RELEASE_0_1, cwd=source)
        build_packages(source, source / "packages").rename(folder)
        shutil.rmtree(source)
    return folder
