# The Moon from LOLA: the globe at 64 pixels a degree, and both polar caps from 75° on at 120 m,
# which are polar stereographic. From NASA's PDS Geosciences Node, as lola.yaml says: put the .img
# and .lbl of ldem_64 into downloads/lola, and those of ldem_75n_120m and ldem_75s_120m into
# downloads/lola-north and downloads/lola-south.
output: out/moon
solid-angles: fit
blend: 2000
layers:
  - name: globe
    inputs: [downloads/lola]
    credit: LOLA team, NASA Goddard Space Flight Center
  - name: north
    inputs: [downloads/lola-north]
  - name: south
    inputs: [downloads/lola-south]
