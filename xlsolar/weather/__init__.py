"""Weather files of any usual format, read into one table."""

from xlsolar.weather.reader import read_weather, sample_weather_file
from xlsolar.weather.records import Weather, WeatherError

__all__ = ["Weather", "WeatherError", "read_weather", "sample_weather_file"]
