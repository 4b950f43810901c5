# Mars's topography from MOLA, at 128 pixels a degree, between 88° S and 88° N.
# From NASA's PDS Geosciences Node, https://pds-geosciences.wustl.edu, data set
# MGS-M-MOLA-5-MEGDR-L3-V1.0: put the sixteen megt*hb.img, with their .lbl, into downloads/mola.
inputs:
  - downloads/mola/megt*.lbl
output: out/mola
solid-angles: fit
