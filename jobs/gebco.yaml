# GEBCO's global relief at 15 arc-seconds: 86400 × 43200 int16.
# From https://www.gebco.net, "Gridded bathymetry data": the global netCDF file, or the eight
# GeoTIFFs. Unpack either into downloads/gebco.
inputs:
  - downloads/gebco
variable: elevation
body: earth
output: out/gebco
solid-angles: fit
