"""The dialog that pairs this laptop with an office."""

from collections.abc import Callable

from fieldapp.station.entering.editing import Field
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.widgets.form import Once
from fieldapp.tui.workers.writer import in_background
from schemas.errors import Refusal
from sync.failures import SyncFailure
from sync.pairing import in_the_clear, read_code


def pairing_dialog(app: BaseApp, then: Callable[[], object]) -> Ask:
    once = Once()
    accepted: set[str] = set()
    direct = False

    def pair(text: str, private_link: bool) -> str:
        from fieldapp.station.link.office_link import pair

        nonlocal direct
        try:
            pairing = pair(app.home, text, private_link, direct=direct)
        except SyncFailure as failure:
            if not failure.proxy:
                raise
            direct = not direct
            way = "without" if direct else "through"
            raise Refusal(f"{failure} Enter tries again {way} it.") from None
        return f"Paired with the office at {pairing.url}{', without a proxy' * direct}."

    async def submit(typed: dict[str, str]) -> str:
        code = read_code(typed["code"])
        plain = in_the_clear(code.url)
        warning = f"{code.url} is not encrypted. Use it only on a VPN or the camp's own network."
        if code.url not in accepted:
            once.ask(code, [warning] * plain)
            accepted.add(code.url)
        return await in_background(lambda: pair(typed["code"], plain))

    intro = "Paste or type the code from the office. It begins FA1- and works once."
    return Ask(
        "Pair with the office", [Field("code", "Pairing code")], submit, intro=intro, then=then
    )
