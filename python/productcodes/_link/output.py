# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing a command's output without losing what was there before."""

import filecmp
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._sim.files import back_up, check_writable


@contextmanager
def draft_of(path: str) -> Iterator[Path]:
    """A temporary name beside `path`. Whatever is not published from it is removed."""
    check_writable(path)
    draft = Path(path).resolve().with_name(f".productcodes.{os.getpid()}.tmp")
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def publish(draft: Path, path: str) -> None:
    """An earlier file with other contents is kept under another name."""
    target = Path(path).resolve()
    if target.exists():
        shutil.copymode(target, draft)
        if not filecmp.cmp(draft, target, shallow=False) and (backup := back_up(path)):
            print(f"the earlier {path} is kept as {backup}", file=sys.stderr)
    draft.replace(target)
