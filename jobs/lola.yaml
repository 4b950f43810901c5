# The Moon's topography from LOLA, at 64 pixels a degree, as heights above 1737.4 km.
# From NASA's PDS Geosciences Node, https://pds-geosciences.wustl.edu, data set
# LRO-L-LOLA-4-GDR-V1.0: put ldem_64.img and ldem_64.lbl into downloads/lola.
inputs:
  - downloads/lola
output: out/lola
solid-angles: fit
