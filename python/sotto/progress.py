"""The progress bar of a long call."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

QUIET_SECONDS = 1.0


def _in_notebook() -> bool:
    return "ipykernel" in sys.modules


@contextmanager
def progress_bar(
    start: float, end: float, wanted: bool | None
) -> Iterator[Callable[[float, int], None]]:
    """Gives a function to call with the time and the step. With None, shows only where watched."""
    from tqdm import tqdm

    delay = 0 if wanted else QUIET_SECONDS
    if wanted is None:
        wanted = _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
    bounded = math.isfinite(end)
    with tqdm(
        desc=f"t = {start:.4g}",
        total=end - start if bounded else None,
        bar_format="{percentage:3.0f}%|{bar}| {desc}, {remaining} left"
        if bounded
        else "{desc}, {elapsed}",
        # Text needs no widgets, and a notebook paints the standard error red.
        file=sys.stdout if _in_notebook() else sys.stderr,
        delay=delay,
        miniters=0,
        disable=not wanted,
    ) as bar:

        def show(time: float, step: int) -> None:
            bar.set_description_str(f"t = {time:.4g}, step {step}", refresh=False)
            bar.n = time - start
            bar.update(0)

        yield show
