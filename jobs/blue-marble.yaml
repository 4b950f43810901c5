# NASA's Blue Marble: Next Generation at 500 m: eight images of 21600 × 21600 with no georeference.
# From https://visibleearth.nasa.gov, "December, with topography and bathymetry": put the eight
# JPEGs into downloads/blue-marble. The VRT places them: A to D from the west, and row 1 north.
inputs:
  - blue-marble.vrt
output: out/blue-marble
format: jpeg
solid-angles: fit
