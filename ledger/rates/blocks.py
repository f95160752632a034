"""Delivery blocks. Every m³ has exactly one price."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator

from ledger.model.money import ZERO
from ledger.rates.figures import Section, Unsigned, in_cents

_LOWEST_FIRST_BLOCK_CENTS = Decimal("0.5")
"""A first block is the dearest, and even the dearest is below this when typed in dollars."""


class Block(Section):
    from_m3: Unsigned
    to_m3: Unsigned | None = None
    cents_per_m3: Unsigned

    @property
    def name(self) -> str:
        """As the orders put it; empty for a block that takes everything."""
        if self.to_m3 is None:
            return f"over {self.from_m3:,f} m³" if self.from_m3 else ""
        return f"{'next' if self.from_m3 else 'first'} {self.to_m3 - self.from_m3:,f} m³"

    def share_of(self, volume_m3: Decimal) -> Decimal:
        top_m3 = volume_m3 if self.to_m3 is None else min(volume_m3, self.to_m3)
        return max(top_m3 - self.from_m3, ZERO)


def _cover_every_volume(blocks: Sequence[Block]) -> Sequence[Block]:
    reached_m3: Decimal | None = ZERO
    for number, block in enumerate(blocks, start=1):
        if reached_m3 is None:
            raise ValueError(f"block {number - 1} has no end, but is not the last. Give it to_m3.")
        if block.from_m3 != reached_m3:
            fault = "leave a gap" if block.from_m3 > reached_m3 else "overlap"
            low_m3, high_m3 = sorted((block.from_m3, reached_m3))
            raise ValueError(
                f"the blocks {fault} from {low_m3:,f} to {high_m3:,f} m³. "
                f"Start block {number} at from_m3 = {reached_m3:f}."
            )
        if block.to_m3 is not None and block.to_m3 <= block.from_m3:
            raise ValueError(f"block {number} holds nothing. Put its to_m3 above its from_m3.")
        reached_m3 = block.to_m3
    if reached_m3 is not None:
        raise ValueError(
            f"the blocks leave a gap above {reached_m3:,f} m³. End with a block that has no to_m3."
        )
    return blocks


def _are_in_cents(blocks: Sequence[Block]) -> Sequence[Block]:
    if 0 < (cents := blocks[0].cents_per_m3) < _LOWEST_FIRST_BLOCK_CENTS:
        raise ValueError(f"{cents:f} cents per m³ is too low for a first block. {in_cents(cents)}")
    return blocks


Blocks = Annotated[
    tuple[Block, ...], AfterValidator(_cover_every_volume), AfterValidator(_are_in_cents)
]
