# A mountain range at 3 arc-seconds over the whole Earth at 20 km. Later layers lie on top, and the
# pyramid is deep only where the range is.
output: out/layers
solid-angles: fit
tile-size: 256
layers:
  - name: earth
    inputs: [data/earth-relief.tif]
    credit: ETOPO5, NOAA National Geophysical Data Center
  - name: colorado
    inputs: [data/colorado.tif]
    blend: 20000 # metres, over which its edge fades into the Earth
    credit: Sangre de Cristo range, from the sample data of UCAR's NCAR Command Language
