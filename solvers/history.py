"""Okoro and others' weights: the worse a nurse was served before, the more her wishes count now.

The defaults are the paper's constants. Both weights grow without limit as history does, so pass
counts from a window of fixed length; the paper's is two periods.
"""


def shift_weight(
    good: float,
    normal: float,
    bad: float,
    *,
    base: float = 2,
    exponents: tuple[float, float, float] = (1, 2, 3),
) -> float:
    """Equation 4. The counts are of past periods on her first, second and third choice of shift."""
    for_good, for_normal, for_bad = exponents
    return float(base ** (good * for_good + normal * for_normal + bad * for_bad))


def day_off_weight(
    good: float,
    bad: float,
    *,
    days_off: float = 4,
    base: float = 2,
    exponents: tuple[float, float] = (1, 3),
) -> float:
    """Equation 5. The counts are of past days off that she did and did not ask for.

    `days_off` is how many there are in one period.
    """
    if days_off <= 0:
        raise ValueError("days_off must be more than zero")
    for_good, for_bad = exponents
    return float(base ** ((good * for_good + bad * for_bad) / days_off))


def shift_satisfaction(weight: float, rank: int, *, alpha: float = 2) -> float:
    """Equation 2. `rank` is 1 for her first choice; her third and later ones score nothing."""
    if rank < 1:
        raise ValueError("ranks start at 1")
    return {1: alpha * weight, 2: weight}.get(rank, 0.0)


def day_off_satisfaction(weight: float, *, wanted: bool, alpha: float = 2) -> float:
    """Equation 3."""
    return alpha * weight if wanted else 0.0
