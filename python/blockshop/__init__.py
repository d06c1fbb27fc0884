"""A solver for the blocking job shop: a job holds its machine until its next machine takes it."""

from blockshop import _core
from blockshop._errors import BlockshopWarning, InputError, InvalidPlan, MachineError
from blockshop._instance import Instance, generate, read
from blockshop._plan import Operation, Plan, read_plan, verify
from blockshop._rules import Changeover, Job, Machine, Option, Step, Store
from blockshop._solve import ClosestPlan, Progress, Result, solve

__version__ = _core.version

__all__ = [
    "BlockshopWarning",
    "Changeover",
    "ClosestPlan",
    "InputError",
    "Instance",
    "InvalidPlan",
    "Job",
    "Machine",
    "MachineError",
    "Operation",
    "Option",
    "Plan",
    "Progress",
    "Result",
    "Step",
    "Store",
    "generate",
    "read",
    "read_plan",
    "solve",
    "verify",
]
