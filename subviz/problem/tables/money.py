"""Money as people write it: $1,200, 1.200,50 €, CHF 1'200.–, 2.5k or £1.2m."""

import math
import re
from typing import NamedTuple

from subviz.problem.tables.numerals import Decimal, parse

_SIGN = r"(?:[A-Z]{0,3}[$€£¥₹₩₽₺₪₦₱฿]|(?-i:[A-Z]{3})|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|euros?|dollars?|pounds?)"
_SCALES = {"": 0, "k": 3, "thousand": 3, "m": 6, "mn": 6, "mio": 6, "million": 6, "bn": 9, "billion": 9}
_MONEY = re.compile(
    rf"([-−]?)\s*({_SIGN})?\s*([-−+]?[\d.,][\d.,'’\s]*(?:e[-+]?\d+)?)(?:[.,][-–])?\s*({'|'.join(_SCALES)})\.?\s*({_SIGN})?",
    re.IGNORECASE,
)
_ALIKE = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£"}


class Amount(NamedTuple):
    numeral: str
    scale: int
    """A power of ten."""
    currency: str

    def value(self, decimal: Decimal) -> float:
        number = parse(self.numeral, decimal)
        return float(f"{number * 10**self.scale:.15g}") if self.scale and math.isfinite(number) else number


def amount_in(text: str) -> Amount | None:
    if (found := _MONEY.fullmatch(text.strip()[:80])) is None:
        return None
    currency = found[2] or found[5] or ""
    return Amount(
        found[1] + found[3].strip().removesuffix("."), _SCALES[found[4].lower()], _ALIKE.get(currency, currency)
    )


def one_amount(text: str) -> float:
    """NaN unless it is money. Alone, 1,200 is twelve hundred."""
    amount = amount_in(text)
    point, comma = (amount.value("point"), amount.value("comma")) if amount else (math.nan, math.nan)
    return comma if math.isnan(point) or (amount and amount.currency and not amount.scale and comma > point) else point
