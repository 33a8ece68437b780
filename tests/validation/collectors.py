"""The collector models against measurements and against NREL's System Advisor Model."""

from functools import cache

import numpy as np
from scipy.optimize import least_squares

import xlsolar
from tests.benchmarks.measure import Measurement
from tests.support import cell, reference_rows, shared

OIL = "Syltherm 800"
LS2_AREA = 39.2
DAGGETT = (34.85, -116.78, -8)
SAM_MEAN_TEMP = 342
PTR70 = {"preset": "LS-3", "glass_inner_diameter": 0.114, "glass_emittance": 0.89}


def rms(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def _ls2_run(function, collector, row):
    inlet = float(row["T_in_C"])
    flow = float(row["flow_L_min"]) / 60_000 * cell("FLUID_PROPERTY", OIL, "density", inlet)
    weather = float(row.get("dni_W_m2", 0)), float(row["T_amb_C"]), float(row["wind_m_s"])
    return flow, cell(function, collector, OIL, flow, inlet, *weather)


def ls2_efficiency_errors():
    """Model less measurement, in points."""
    rows = reference_rows("ls2_on_sun.csv")
    return np.array([100 * _ls2_run("PTC_THERMAL_EFF", "LS-2", row)[1] - float(row["eta_pct"]) for row in rows])


def ls2_outlet_errors():
    rows = reference_rows("ls2_on_sun.csv")
    return np.array([_ls2_run("PTC_OUTLET_TEMP", "LS-2", row)[1] - float(row["T_out_C"]) for row in rows])


def ls2_loss_errors(annulus, **changes):
    """Out of the sun, in W for each m² of aperture."""
    errors = []
    for row in reference_rows("ls2_off_sun.csv"):
        if row["annulus"] == annulus:
            flow, outlet = _ls2_run("PTC_OUTLET_TEMP", {"preset": "LS-2", "annulus": annulus, **changes}, row)
            inlet = float(row["T_in_C"])
            loss = flow * cell("FLUID_PROPERTY", OIL, "heat capacity", (inlet + outlet) / 2) * (inlet - outlet)
            errors.append(loss / LS2_AREA - float(row["loss_W_m2_aperture"]))
    return np.array(errors)


def fit_ls2_emittance():
    """At 100 and 400 °C, from the rows with vacuum and no sun, and from nothing else."""

    def errors(pair):
        return ls2_loss_errors("vacuum", emittance_100=pair[0], emittance_400=pair[1])

    return least_squares(errors, [0.14, 0.14], bounds=(0.01, 1), diff_step=1e-4, xtol=1e-6).x


def ptr70_errors(collector):
    rows = reference_rows("ptr70_loss.csv")
    return np.array(
        [cell("RECEIVER_LOSS", collector, float(r["T_absorber_C"]), 23) - float(r["loss_W_m"]) for r in rows]
    )


def keymark_table():
    return np.array([[float(row["dT_K"]), float(row["W_per_m2"])] for row in reference_rows("keymark_power.csv")]).T


def keymark_errors():
    delta_t, power = keymark_table()
    return xlsolar.collector_power("glazed", 850, 150, delta_t) - power


@cache
def daggett():
    return xlsolar.read_weather(shared("weather/daggett_nsrdb.csv")).table


def ls3_at_daggett(quantity, month=None, collector="LS-3", fluid_temp=SAM_MEAN_TEMP):
    return xlsolar.ptc_yield(collector, daggett(), *DAGGETT, fluid_temp, month=month, quantity=quantity)


def sam(column, month="year"):
    return next(float(row[column]) for row in reference_rows("sam_trough_daggett.csv") if row["month"] == str(month))


def percent_from_sam(quantity, column, month=None):
    return 100 * (ls3_at_daggett(quantity, month) / sam(column, month or "year") - 1)


def sam_variant(run):
    """Absorbed energy and net heat."""
    row = next(row for row in reference_rows("sam_trough_variants.csv") if row["run"] == run)
    return float(row["optical_absorbed"]), float(row["net_positive_hours"])


def _sam_figures():
    what = "LS-3 at Daggett against SAM"
    yield Measurement(f"{what}: absorbed", abs(percent_from_sam("absorbed", "optical_absorbed")), 1.5, "%")
    worst = max(abs(percent_from_sam("absorbed", "optical_absorbed", month)) for month in range(1, 13))
    yield Measurement(f"{what}: absorbed, worst month", worst, None, "%")
    yield Measurement(f"{what}: net heat, ours above theirs", percent_from_sam("heat", "net_positive_hours"), None, "%")

    heat, their_heat = ls3_at_daggett("heat"), sam("net_positive_hours")
    absorbed_at_100, heat_at_100 = sam_variant("100 m")
    yield Measurement(f"{what} with 100 m of receiver: net heat", 100 * (heat / heat_at_100 - 1), None, "%")
    causes = {
        "that run's 172.5 m of receiver for 100 m of mirror": heat_at_100 - their_heat,
        "SAM's supports and residual gas": np.subtract(*sam_variant("no emittance")) * 100 / 172.5,
        "absorbed energy": ls3_at_daggett("absorbed") - absorbed_at_100,
    }
    causes["all else"] = heat - their_heat - sum(causes.values())
    for cause, energy in causes.items():
        yield Measurement(f"Difference in net heat from {cause}", energy, None, "kWh/m²")


def figures():
    on_sun = ls2_efficiency_errors()
    yield Measurement("LS-2 efficiency, 8 points with vacuum: RMS error", rms(on_sun), 1.5, "points")
    yield Measurement("LS-2 efficiency: largest error", abs(on_sun).max(), 3, "points")
    yield Measurement("LS-2 outlet temperature: largest error", abs(ls2_outlet_errors()).max(), None, "K")
    yield Measurement("LS-2 loss with vacuum, the fitted rows: RMS error", rms(ls2_loss_errors("vacuum")), None, "W/m²")
    yield Measurement("LS-2 loss with air, not fitted: RMS error", rms(ls2_loss_errors("air")), None, "W/m²")
    yield Measurement("PTR70 loss, 11 laboratory points: largest error", abs(ptr70_errors(PTR70)).max(), 12, "W/m")
    yield Measurement("Keymark power table: largest error", abs(keymark_errors()).max(), 1, "W/m²")
    yield from _sam_figures()
