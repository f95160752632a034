"""Filling a template that may be anyone's, in a process of its own with caps on memory and time.

The process is a new interpreter, since Windows has no fork and a server's threads make one unsafe.
"""

import faulthandler
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress

from jinja2 import TemplateError, TemplateSyntaxError

from ledger.intake.cells import quoted
from ledger.intake.limits import MEGABYTE
from projections.filing.word.filling import fill
from projections.filing.word.text import Properties

_MOST_MEMORY = 512 * MEGABYTE
_MOST_WORK_SECONDS = 8
_MOST_WAIT_SECONDS = 20
"""By the clock, which also runs while a busy machine does other things."""
_REFUSED = 3
"""The exit code when the output is the cause, and not a document."""
_TOO_MUCH = "it needs too much time or memory. Look for nested loops, or text joined to itself."


def fill_capped(content: bytes, values: Mapping[str, object], properties: Properties) -> bytes:
    """Whatever goes wrong with the template is a TemplateError, whose message is a sentence."""
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((content, values, properties)),
            capture_output=True,
            timeout=_MOST_WAIT_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
    except subprocess.TimeoutExpired:
        raise TemplateError(_TOO_MUCH) from None
    if child.returncode == _REFUSED:
        raise TemplateError(child.stdout.decode())
    if child.returncode == 1:  # Python's own code: it failed before it reached the template.
        raise RuntimeError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise TemplateError(_TOO_MUCH)
    return child.stdout


def _main() -> None:
    job = pickle.load(sys.stdin.buffer)
    _cap_this_process()
    try:
        sys.stdout.buffer.write(fill(*job))
        return
    except Exception as error:
        cause = _cause(error)
    # Only here is the memory free that the error's frames held.
    sys.stdout.buffer.write(cause.encode(errors="replace"))
    sys.exit(_REFUSED)


def _cap_this_process() -> None:
    # In case the parent is killed, and so cannot stop it.
    faulthandler.dump_traceback_later(2 * _MOST_WAIT_SECONDS, exit=True)
    with suppress(ImportError):  # Windows has no such limits.
        import resource

        caps = {resource.RLIMIT_AS: _MOST_MEMORY, resource.RLIMIT_CPU: _MOST_WORK_SECONDS}
        for kind, cap in {**caps, resource.RLIMIT_CORE: 0}.items():
            with suppress(ValueError, OSError):  # macOS may refuse, and a lower limit stays.
                resource.setrlimit(kind, (cap, cap))


def _cause(error: Exception) -> str:
    if isinstance(error, (MemoryError, RecursionError)):
        return _TOO_MUCH
    cause = str(error.message if isinstance(error, TemplateError) else error)[:500]
    cause += "" if cause.endswith((".", "?")) else "."
    if isinstance(error, TemplateSyntaxError):
        # docxtpl gives the faulty paragraph after the three before it.
        near = list(getattr(error, "docx_context", ()))[min(error.lineno, 4) - 1 :]
        cause += f" See the paragraph {quoted(near[0])}." if near and near[0] else ""
    return cause


if __name__ == "__main__":
    _main()
