"""A progress bar that fits in a line of text."""

from textual.content import Content


def bar(done: int, wanted: int, width: int) -> Content:
    filled = width if done >= wanted else max(0, done) * width // wanted
    return Content.assemble(("█" * filled, "$success"), ("░" * (width - filled), "$foreground 40%"))
