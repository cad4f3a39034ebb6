"""How far a level must move to count: the margins and steps that floods, rises, rules and forecasts share.

A height is measured in feet. A flow, or any other parameter, is measured as a share of its value.
"""

from dataclasses import dataclass

# Sums are rounded, so that 10.3 - 0.2 is 10.1.
_PLACES = 6


@dataclass(frozen=True, slots=True)
class Margin:
    feet: float
    share: float

    def above(self, value: float, *, is_level: bool) -> float:
        return round(value + self._size(value, is_level), _PLACES)

    def below(self, value: float, *, is_level: bool) -> float:
        return round(value - self._size(value, is_level), _PLACES)

    def is_risen(self, earlier: float, later: float, *, is_level: bool) -> bool:
        # A share of no flow is nothing, and the same value again is no rise.
        return later > earlier and later >= self.above(earlier, is_level=is_level)

    def is_fallen(self, earlier: float, later: float, *, is_level: bool) -> bool:
        return later < earlier and later <= self.below(earlier, is_level=is_level)

    def _size(self, value: float, is_level: bool) -> float:
        return self.feet if is_level else abs(value) * self.share


# A reading this far past a threshold is clear of it.
CLEAR = Margin(feet=0.2, share=0.02)
# A reminder says "Higher" after a rise of this much.
HIGHER = Margin(feet=0.25, share=0.025)
# A high point is a crest once the river is this far below it.
CREST = Margin(feet=0.3, share=0.03)
# A rise of this much is worse news, even within one category.
STEP = Margin(feet=2, share=0.25)
