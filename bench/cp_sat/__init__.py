"""The shops of docs/shops.md for OR-Tools CP-SAT. This shares no code with the solver."""

from .problem import OBJECTIVES, Json, Problem, read_shop, shop_of
from .solving import Answer, solve

__all__ = ["OBJECTIVES", "Answer", "Json", "Problem", "read_shop", "shop_of", "solve"]
