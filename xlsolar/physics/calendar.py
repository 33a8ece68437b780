"""The time that each row of a weather record stands for. Times are Excel's serial days, in ascending order."""

from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from xlsolar.physics import Array

COMMON_YEAR = 24.0 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
FEBRUARY, MARCH = 1, 2
_EPOCH = np.datetime64("1899-12-30")
_SPILL = 14.5  # h of 29 February that a change of time zone can give to a record that has no such day


class Calendar(NamedTuple):
    step: float  # h
    hours: Array  # that each row stands for
    months: npt.NDArray[np.intp]  # of each row, from 0
    full_hours: Array  # of each month, were it complete

    def integrate(self, values: Any) -> Array:
        """Each month's sum of the rows' values times their hours."""
        return np.bincount(self.months, values * self.hours, minlength=12).astype(float)


def calendar_of(days: Array) -> Calendar:
    """A row reaches half way to each neighbour, but never into a gap."""
    apart = np.round(86400 * np.diff(days)) / 3600
    step = float(np.quantile(apart, 0.5, method="lower"))
    spans = np.r_[step, np.where(apart > 1.5 * step, step, apart), step]
    hours = (spans[:-1] + spans[1:]) / 2

    dates = _EPOCH + days.astype("timedelta64[D]")
    month_starts = dates.astype("datetime64[M]")
    months = month_starts.astype(np.intp) % 12
    leap_day = (months == FEBRUARY) & (dates - month_starts == np.timedelta64(28, "D"))
    full_hours = COMMON_YEAR.copy()
    if hours[leap_day].sum() > _SPILL:
        full_hours[FEBRUARY] += 24
    elif hours[months == MARCH].sum() < full_hours[MARCH] - step / 2 and (months == MARCH).any():
        months[leap_day] = MARCH
    return Calendar(step, hours, months, full_hours)
