"""What no page may show: a flag, a command or a field's key."""

import re
from html import unescape

from cli.main import command_group

_COMMANDS = "|".join(command_group().commands)
_JARGON = re.compile(
    rf"(?<![\w-])--[a-z][a-z-]+|`[a-z]|(?<!eneral )\bledger (?:{_COMMANDS})\b"
    r"|(?<![\w./-])[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)+(?![\w-]|\.\w)"
)
_HER_OWN = re.compile(r'<div class="frame sheet".*?</div>|<code>.*?</code>', re.DOTALL)
"""A sheet is shown as she typed it, and so is an address's parameter."""
_RECORDED = re.compile(r"End of the command `[a-z-]+`|read table ledger_\w+")
"""The log says which command was run, and a failed proof which table is damaged."""
_QUOTED = re.compile(r'"[^"\n]*"|“[^”\n]*”')
"""So is whatever is quoted from her files."""


def jargon_in(html):
    text = unescape(re.sub(r"<[^>]*>", "\n", _HER_OWN.sub("", html)))
    lines = dict.fromkeys(_QUOTED.sub("", _RECORDED.sub("", text)).splitlines())
    return [line.strip() for line in lines if _JARGON.search(line)]
