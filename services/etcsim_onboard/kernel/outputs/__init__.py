"""What the unit shows the driver, commands the vehicle, and gives the juridical recorder."""
