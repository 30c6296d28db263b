"""What was typed into a form whose sign-in had lapsed, kept until its page is opened again.

It is only ever put back into the form, never acted on, so another site can gain nothing by it.
"""

import re
import secrets
import threading

from starlette.datastructures import FormData

KEPT = "kept"
"""The query's name for a kept form."""
MOST_BYTES = 2 * 2**20
_MOST_FORMS = 20


def own_page(address: str) -> str:
    """Only ever a page of this office."""
    return address if re.fullmatch(r"/[a-z][\w/.?&=%+,-]*", address, re.ASCII) else "/"


class UnsentForms:
    def __init__(self) -> None:
        self._held: dict[str, FormData] = {}
        self._lock = threading.Lock()

    def keep(self, typed: FormData) -> str:
        """The address that shows the form again. Blank for one that does not name its page."""
        if (page := own_page(str(typed.get("page", "")))) == "/":
            return ""
        token = secrets.token_hex(12)
        fields = [(name, text) for name, text in typed.multi_items() if isinstance(text, str)]
        with self._lock:
            self._held[token] = FormData([one for one in fields if not _is_secret(one[0], page)])
            for old in list(self._held)[:-_MOST_FORMS]:
                del self._held[old]
        return f"{page}{'&' if '?' in page else '?'}{KEPT}={token}"

    def get(self, token: str) -> FormData | None:
        return self._held.get(token)


def _is_secret(name: str, page: str) -> bool:
    return name == "csrf" or (page.startswith("/account") and name != "form")
