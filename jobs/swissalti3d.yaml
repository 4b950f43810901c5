# The Matterhorn at 2 m, read from swisstopo's STAC API, over the Earth sample. Nothing is downloaded
# first. Widen the bbox for more of Switzerland. A square that was surveyed twice shows its later survey.
# swisstopo's terms are at https://www.swisstopo.admin.ch/en/height-model-swissalti3d.
output: out/swissalti3d
solid-angles: fit
layers:
  - name: earth
    inputs: [data/earth-relief.tif]
    credit: ETOPO5, NOAA National Geophysical Data Center
  - name: swissalti3d
    inputs:
      - https://data.geo.admin.ch/api/stac/v1/collections/ch.swisstopo.swissalti3d/items?bbox=7.62,45.95,7.78,46.04&limit=100
    # Each item has its square at 0.5 m and at 2 m, under keys that begin with the item's name.
    asset: "*_2_2056_5728.tif"
    blend: 500
    credit: swissALTI3D, Federal Office of Topography swisstopo
