"""The dialog that pairs this laptop with an office."""

from collections.abc import Callable

from fieldapp.station.entering.editing import Field
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.widgets.form import Once
from fieldapp.tui.workers.writer import in_background
from sync.pairing import in_the_clear, read_code


def pairing_dialog(app: BaseApp, then: Callable[[], object]) -> Ask:
    once = Once()

    def pair(text: str, private_link: bool) -> str:
        from fieldapp.station.link.office_link import pair

        return f"Paired with the office at {pair(app.home, text, private_link).url}."

    async def submit(typed: dict[str, str]) -> str:
        code = read_code(typed["code"])
        plain = in_the_clear(code.url)
        warning = f"{code.url} is not encrypted. Use it only on a VPN or the camp's own network."
        once.ask(code, [warning] * plain)
        return await in_background(lambda: pair(typed["code"], plain))

    intro = "Paste or type the code from the office. It begins FA1- and works once."
    return Ask(
        "Pair with the office", [Field("code", "Pairing code")], submit, intro=intro, then=then
    )
