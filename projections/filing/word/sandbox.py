"""The part of Jinja that a template may use: it can choose, repeat and print, and no more."""

import operator
import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, NoReturn, Self

from jinja2 import StrictUndefined, Template, TemplateError, Undefined, nodes, pass_context
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer
from markupsafe import Markup, escape

from ledger.errors import did_you_mean
from projections.filing.word.text import plain

_COMPARISONS = {
    "eq": operator.eq,
    "ne": operator.ne,
    "lt": operator.lt,
    "lteq": operator.le,
    "gt": operator.gt,
    "gteq": operator.ge,
}


class Value(str):
    """The text of a figure. It is false when the figure is zero, and compares as the figure."""

    _figure: Decimal

    def __new__(cls, text: str, figure: Decimal) -> Self:
        value = super().__new__(cls, text)
        value._figure = figure
        return value

    def __reduce__(self) -> tuple[type[Self], tuple[str, Decimal]]:
        return type(self), (str(self), self._figure)

    def __bool__(self) -> bool:
        return bool(self._figure)


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset(ImmutableSandboxedEnvironment.default_binop_table)

    def __init__(self, names: Sequence[str]) -> None:
        def unknown(hint: Any = None, obj: Any = None, name: Any = None, **more: Any) -> Any:
            known = list(obj) if isinstance(obj, dict) else names
            hint = hint or f'there is no field "{name}".{did_you_mean(str(name), known)}'
            return StrictUndefined(hint, obj, name, **more)

        super().__init__(autoescape=True, finalize=self._as_text)
        self.undefined = unknown  # type: ignore[assignment]
        self.globals.clear()
        self.filters = {
            name: self.filters[name] for name in ("capitalize", "length", "lower", "upper")
        }
        self.filters |= {"choose": _choose, "_holds": _holds}
        self.tests = {
            k: test for k, test in self.tests.items() if test not in _COMPARISONS.values()
        }
        self.has_printed = False

    def from_string(self, source: Any, *arguments: Any, **options: Any) -> Template:
        tree = _Comparing().visit(self.parse(source)).set_environment(self)
        return super().from_string(tree, *arguments, **options)

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, LoopContext) or attribute.startswith("_"):
            return super().getattr(obj, attribute)
        return self.getitem(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        """A field's part, and never one of Python's own attributes, such as `items`."""
        try:
            return obj[argument]
        except TypeError, LookupError:
            return self.undefined(obj=obj, name=argument)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> NoReturn:
        raise TemplateError(f"a template does no arithmetic, and this one has {operator}")

    def call(self, *arguments: Any, **options: Any) -> NoReturn:
        raise TemplateError("a template calls no functions, and a field here is followed by ( )")

    @pass_context  # Without it, Jinja escapes a constant before it gets here.
    def _as_text(self, context: Context, value: object) -> Markup:
        if not isinstance(value, str | int | float | Undefined | None):
            parts = f": {', '.join(value)}" if isinstance(value, dict) else ""
            raise TemplateError(f"a field with several parts is printed whole. Name one{parts}")
        self.has_printed = True
        if isinstance(value, Markup):  # A stretch of the document, from {% set %}.
            value = Markup(re.sub("<[^>]*>", "", value)).unescape()
        text = "" if value is None else plain(str(value))
        # docxtpl would take the underscore out of {_{ and the like.
        return Markup(str(escape(text)).replace("_", "&#95;"))


def _choose(value: object, positive: str, negative: str, zero: str = "") -> str:
    """The filter in `{{ price.change | choose("rises", "falls", "stays") }}`."""
    if not isinstance(value, Value):
        raise TypeError(f'choose needs a figure such as price.change, and not "{value}"')
    return positive if value._figure > 0 else negative if value._figure < 0 else zero


class _Comparing(NodeTransformer):
    """Sends each comparison through `_holds`, since Python would compare a figure's text."""

    def visit_Compare(self, node: nodes.Compare) -> nodes.Filter:
        self.generic_visit(node)
        sides = nodes.List([node.expr, *(each.expr for each in node.ops)])
        signs = nodes.Const([each.op for each in node.ops])
        return nodes.Filter(sides, "_holds", [signs], [], None, None, lineno=node.lineno)


def _holds(sides: Sequence[Any], signs: Sequence[str]) -> bool:
    return all(_compare(a, sign, b) for sign, (a, b) in zip(signs, pairwise(sides), strict=True))


def _compare(left: Any, sign: str, right: Any) -> bool:
    if sign in ("in", "notin"):
        if isinstance(right, list | tuple):
            return any(_compare(left, "eq", each) for each in right) == (sign == "in")
        return (left in right) == (sign == "in")
    first, second = _figure_of(left), _figure_of(right)
    if first is not None and second is not None:
        return bool(_COMPARISONS[sign](first, second))
    is_alike = (isinstance(left, str) and isinstance(right, str)) or (first is second is None)
    if sign in ("eq", "ne") and (is_alike or None in (left, right)):
        return bool(_COMPARISONS[sign](left, right))
    odd = left if first is None else right
    shown = "a field with several parts" if isinstance(odd, dict | list) else f'"{odd}"'
    raise TemplateError(f"a comparison here needs two figures, and {shown} is not one")


def _figure_of(side: object) -> Decimal | None:
    if isinstance(side, Value):
        return side._figure
    if isinstance(side, bool):
        return Decimal(side)
    if isinstance(side, str | int | float) and re.fullmatch(r"-?\d+(\.\d+)?(e-\d+)?", str(side)):
        return Decimal(str(side))
    return None
