"""A solver for the blocking job shop: a job holds its machine until its next machine takes it."""

from blockshop import _core
from blockshop._errors import BlockshopWarning, InputError, InvalidPlan, MachineError
from blockshop._instance import Instance, Step, generate, read
from blockshop._plan import Operation, Plan, read_plan, verify
from blockshop._solve import Progress, Result, solve

__version__ = _core.version

__all__ = [
    "BlockshopWarning",
    "InputError",
    "Instance",
    "InvalidPlan",
    "MachineError",
    "Operation",
    "Plan",
    "Progress",
    "Result",
    "Step",
    "generate",
    "read",
    "read_plan",
    "solve",
    "verify",
]
