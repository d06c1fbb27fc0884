class InputError(ValueError):
    """A file, a shop or an option is wrong. The message names the place and the cause."""


class InvalidPlan(InputError):
    """A plan breaks a rule, or is not one for this shop. The message gives the first violation."""


class MachineError(OSError):
    """The computer failed us: a full disk, say."""


class BlockshopWarning(UserWarning):
    """What a reader ignored or assumed, or what a run had to work around."""
