# The Earth's relief from NOAA's ETOPO5, in three levels. Any long option of `build` is a key.
inputs:
  - data/earth-relief.tif
output: out/earth
solid-angles: fit
method: algebraic
tile-size: 128
