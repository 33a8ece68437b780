"""Report: what a flat-plate collector delivers at a site."""

from xlsolar.reports import design_blocks as blocks
from xlsolar.reports.design_blocks import ENERGY_AXIS, SITE, WHOLE_YEAR
from xlsolar.reports.kit import Axis, Book, Column, Input, Report, Result, Series, Sheet, Table, bar_chart, xy_chart
from xlsolar.reports.weather_sheet import SITE_INPUTS, add_weather_sheet

MAIN_INPUTS = [
    blocks.preset_input("flat plate", "glazed"),
    Input.of("FPC_YIELD", "fluid_temp", "Mean fluid temperature", 60),
    Input.of("FPC_YIELD", "tilt", "Tilt", 35),
    Input.of("FPC_YIELD", "azimuth", "Azimuth (blank faces the equator)", None),
    Input.of("FPC_YIELD", "sky", "Sky model", "perez"),
    Input.of("FPC_YIELD", "albedo", "Reflectance of the ground", 0.2),
]
INPUTS = [*MAIN_INPUTS, *blocks.collector_inputs("flat plate"), *SITE_INPUTS]

STAGES = {"incident": "None: light on the plane", "absorbed": "Optics", "heat": "Heat loss"}
KEYMARK_POWER = {0: 729, 10: 692, 30: 608, 50: 511, 70: 400, 83: 321}


def _arguments(tilt: str = "tilt", month: str = WHOLE_YEAR, quantity: str = "heat", temp: str = "fluid_temp") -> str:
    return f'{SITE},{temp},{tilt},azimuth,{month},"{quantity}",sky,albedo'


def _yield(**changed: str) -> str:
    return f"FPC_YIELD({_arguments(**changed)})"


def _fill(book: Book) -> None:
    summary = book.summary("A year's heat from each m² of collector, hour by hour, at a fixed fluid temperature.")
    collector = book.sheet("Collector", "The collector", "Fill in only what differs from the preset.")
    blocks.fill_collector_sheet(collector, "flat plate", book.values)
    _curves(book.sheet("Efficiency", "Efficiency curves", "At normal incidence, with 15% of the light diffuse."))
    months = _tilt(book.sheet("Tilt", "Which tilt", "Monthly heat at your tilt and the best one, and the year at any."))
    losses = book.sheet("Losses", "Where the sunlight is lost", "For each m² of collector, at your tilt.")
    blocks.fill_loss_sheet(losses, STAGES, lambda stage: _yield(quantity=stage))
    _datasheet(
        book.sheet("Datasheet", "Against the datasheet", 'The "glazed" preset. This sheet has its own fixed inputs.')
    )
    _summary(summary, months)
    add_weather_sheet(book)
    book.method(METHOD)


def _summary(sheet: Sheet, months: Table) -> None:
    row = sheet.inputs(4, 1, "Inputs", MAIN_INPUTS)
    # Whole degrees: the peak is so flat that finer ones mean nothing.
    best = f"=ROUND(TILT_OPTIMUM({SITE},fluid_temp,azimuth,{WHOLE_YEAR},sky,albedo),0)"
    results = [
        Result("Heat in a year", f"={_yield()}", "0", "kWh/m²", "annual_heat", answer=True),
        Result("Sunlight on the collector in a year", "=sunlight", "0", "kWh/m²"),
        Result("Efficiency over the year", "=IF(sunlight>0,annual_heat/sunlight,0)", "0.0%"),
        Result("Tilt with the most heat", best, "0", "degrees", "best_tilt", answer=True),
        Result("Heat at that tilt", f"={_yield(tilt='best_tilt')}", "0", "kWh/m²"),
    ]
    row = sheet.results(row, 1, "Results", results)
    blocks.site_and_status(sheet, row, f'SOLAR_WHY("FPC_YIELD",{_arguments()})')
    series = [
        Series("Heat", months, "month", "yours"),
        Series("Sunlight on the collector", months, "month", "sun", colour=4),
    ]
    sheet.chart(
        4, 7, bar_chart("Heat and sunlight by month", Axis("Month"), Axis("Energy, kWh/m²", "0", 0), series), rows=20
    )


def _curves(sheet: Sheet) -> None:
    curves = [
        Column(
            f"at_{sun}",
            f"At {sun} W/m²",
            f"=COLLECTOR_POWER(collector_table,0.85*{sun},0.15*{sun},[delta_t])/{sun}",
            "0.0%",
        )
        for sun in (1000, 700, 400)
    ]
    table = sheet.table(
        4, 1, "Efficiency", [Column("delta_t", "Fluid above air, K", range(0, 101, 10), span=2), *curves]
    )
    series = [Series(curve.header, table, "delta_t", curve.key, "both") for curve in curves]
    axes = Axis("Mean fluid temperature above the air, K", "0", 0, 100, 20), Axis("Efficiency", "0%", 0)
    row = sheet.chart(4, 7, xy_chart("Efficiency against temperature", *axes, series), rows=15)

    heat = Column("heat", "Heat, kWh/m²", f"={_yield(temp='[temp]')}", "0", span=3)
    annual = sheet.table(row, 1, "A year's heat", [Column("temp", "Fluid, °C", range(25, 101, 15), span=2), heat])
    temperature = Axis("Mean fluid temperature, °C", "0", 25, 100, 15)
    series = [Series("Heat", annual, "temp", "heat", "both")]
    sheet.chart(row, 7, xy_chart("A year's heat against temperature", temperature, ENERGY_AXIS, series), rows=15)


def _tilt(sheet: Sheet) -> Table:
    both = [
        blocks.monthly("yours", "At your tilt", _yield(month="[n]")),
        blocks.monthly("best", "At the best", _yield(month="[n]", tilt="best_tilt")),
    ]
    sunlight = blocks.monthly("sun", "Sunlight at your tilt", _yield(month="[n]", quantity="incident"), span=2)
    months = blocks.month_table(sheet, [sunlight, *both])
    series = [Series(column.header, months, "month", column.key) for column in both]
    row = sheet.chart(4, 7, bar_chart("Heat by month", Axis("Month"), ENERGY_AXIS, series), rows=15)

    heat = Column("heat", "Heat, kWh/m²", f"={_yield(tilt='[tilt]')}", "0", span=3)
    annual = sheet.table(row, 1, "A year's heat", [Column("tilt", "Tilt, degrees", range(0, 91, 10), span=2), heat])
    series = [Series("Heat", annual, "tilt", "heat", "both")]
    axis = Axis("Tilt, degrees", "0", 0, 90, 10)
    sheet.chart(row, 7, xy_chart("A year's heat against tilt", axis, ENERGY_AXIS, series), rows=15)
    return months


def _datasheet(sheet: Sheet) -> None:
    power = sheet.table(
        4,
        1,
        "Output, W/m², at 850 beam and 150 diffuse",
        [
            Column("delta_t", "Above air, K", list(KEYMARK_POWER)),
            Column("published", "Datasheet", list(KEYMARK_POWER.values()), "0", "published"),
            Column("ours", "Recomputed", '=COLLECTOR_POWER("glazed",850,150,[delta_t])', "0.0"),
            Column("difference", "Difference", "=[ours]-[published]", "+0.0;-0.0"),
            Column("efficiency", "Efficiency", "=[published]/1000", "0.000"),
        ],
    )
    fit = f"COLLECTOR_FIT({power.range('efficiency')},1000,{power.range('delta_t')})"
    names = ["Peak efficiency, for this mix of light", "a1, W/m²K", "a2, W/m²K²"]
    columns = [
        Column("name", "Coefficient", names, style="text", span=3),
        Column("published", "Datasheet", ["=0.739*(0.85+0.15*0.91)", 3.51, 0.017], "0.0000", "published"),
        Column("fitted", "Fitted", f"=INDEX({fit},1,[n])", "0.0000"),
        Column("error", "Std. error", f"=INDEX({fit},2,[n])", "0.0000"),
    ]
    sheet.table(4, 7, "The coefficients, fitted back from that table", columns)


METHOD = {
    "Equations": [
        (
            "Light on the plane",
            "Beam DNI × cos θ, sky diffuse by Perez's or the isotropic model, and light from the ground.",
        ),
        ("From a datasheet", "q = η0 (K(θ) × beam + Kd × diffuse) − a1 ΔT − a2 ΔT², as in ISO 9806."),
        (
            "From the construction",
            "Hottel and Whillier's fin, tube and flow factors, with the top loss of each hour. It applies to the "
            "sheet-and-tube preset, whose values the Collector sheet can change.",
        ),
        ("Heat", "q summed over the hours in which it is positive."),
    ],
    "Assumptions": [
        ("Fluid", "At one mean temperature all year. Warming up, the store, piping and pumping are left out."),
        ("Surroundings", "No shade from other rows or the horizon, and no snow or dirt."),
        (
            "Weather",
            "Each time is the moment that its irradiance stands for. The default is NREL's TMY3 year for Greensboro.",
        ),
    ],
    "Credits": [*blocks.preset_credits("flat plate"), ("Libraries", "Sun positions and sky models by pvlib.")],
}

REPORT = Report("flat_plate_design", "Yield of a flat-plate collector", INPUTS, {"tilt": 50}, _fill, uses_weather=True)
