"""An app that ends an unexpected error with a sentence, in place of a traceback."""

from textual.app import App, ScreenStackError
from textual.css.query import NoMatches
from textual.dom import NoScreen

from fieldapp.station.error_messages import log_unexpected
from fieldapp.station.home import Home
from schemas.errors import Refusal


class ExplainingApp(App[None]):
    home: Home
    failure = ""
    """What to tell the person once the screens are gone, after an unexpected error."""

    def panic(self, *renderables: object) -> None:
        """Textual comes straight here when it cannot read the keys, and would exit with 0."""
        self.failure = self.failure or (
            "fieldapp stopped, because it could not read this terminal's keys. What it had saved "
            "is safe. Open it again."
        )
        super().panic()

    def _handle_exception(self, error: Exception) -> None:
        cause = getattr(error, "error", error)  # A worker wraps what it raised.
        closing = self.return_code is not None or not self.is_running
        if closing and isinstance(cause, NoScreen | NoMatches | ScreenStackError):
            return  # Quitting has taken down the screen that this work was for.
        self.failure = (
            str(cause) if isinstance(cause, Refusal) else log_unexpected(self.home, cause)
        )
        super()._handle_exception(error)
        # Textual would print every variable, a token among them, where a sentence is wanted.
        self._exit_renderables.clear()
