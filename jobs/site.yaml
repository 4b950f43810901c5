# From two rasters to tiles that any web server can host. Run it again when one of them has changed.
output: out/site/pyramid
tile-size: 256
solid-angles: fit
layers:
  - name: earth
    inputs: [data/earth-relief.tif]
    credit: ETOPO5, NOAA National Geophysical Data Center
  - name: colorado
    inputs: [data/colorado.tif]
    blend: 20000
    credit: Sangre de Cristo range, from the sample data of UCAR's NCAR Command Language
exports:
  - as: quantized-mesh # for Cesium
    output: out/site/terrain
    no-gzip: true # so that the server need set no header
  - as: xyz # for MapLibre
    output: out/site/map
    bounds: -107,36,-103,39
