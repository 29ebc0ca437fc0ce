"""Shows a folder as a disk that keeps letter case and ignores it, as a Mac's does.

Usage: ignore-case.py STORAGE MOUNT_POINT
"""
import os
import sys

from fusepy import FUSE, Operations

STORAGE, MOUNT_POINT = sys.argv[1:]
STATS = "mode ino nlink uid gid size atime mtime ctime".split()


def stored(path):
    """The path in the storage, with each name that exists there as it is spelled there."""
    found = STORAGE
    for name in filter(None, path.split("/")):
        names = os.listdir(found) if os.path.isdir(found) else []
        found = os.path.join(found, next((n for n in names if n.lower() == name.lower()), name))
    return found


def forward(call):
    return lambda self, path, *rest: call(stored(path), *rest)


class IgnoreCase(Operations):
    chmod, mkdir, open, readlink, rmdir, unlink, utimens = map(
        forward, [os.chmod, os.mkdir, os.open, os.readlink, os.rmdir, os.unlink, os.utime]
    )

    def getattr(self, path, handle=None):
        stats = os.lstat(stored(path))
        return {f"st_{key}": getattr(stats, f"st_{key}") for key in STATS}

    def readdir(self, path, handle):
        return [".", "..", *os.listdir(stored(path))]

    def create(self, path, mode):
        return os.open(stored(path), os.O_RDWR | os.O_CREAT, mode)

    def read(self, path, size, offset, handle):
        return os.pread(handle, size, offset)

    def write(self, path, data, offset, handle):
        return os.pwrite(handle, data, offset)

    def truncate(self, path, size, handle=None):
        os.truncate(stored(path), size)

    def release(self, path, handle):
        os.close(handle)

    def symlink(self, path, target):
        os.symlink(target, stored(path))

    def rename(self, old, new):
        source, target = stored(old), stored(new)
        # A file that is replaced keeps its spelling, and one that is renamed onto itself takes the new one.
        if source == target:
            target = os.path.join(os.path.dirname(target), os.path.basename(new))
        os.rename(source, target)


FUSE(
    IgnoreCase(), MOUNT_POINT, foreground=True, nothreads=True, use_ino=True,
    attr_timeout=0, entry_timeout=0, negative_timeout=0,
)
