collect_ignore = ["calc_driver.py"]  # runs in the Python of LibreOffice
