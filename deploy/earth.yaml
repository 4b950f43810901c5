# From sources to a published map: the job that the examples in this folder run every night.
# Upload it to s3a://planets/jobs/earth.yaml. A run costs what has changed since the last.
output: s3a://planets/pyramids/earth
layout: packed
solid-angles: fit
body: earth
heights: ellipsoid # as Cesium draws them
layers:
  - name: globe
    inputs: [s3a://planets/sources/earth]
    heights: geoid
  - name: lidar
    inputs: [s3a://planets/sources/lidar]
    heights: geoid
    blend: 100
exports:
  - as: quantized-mesh # for Cesium
    output: s3a://planets/www/terrain
  - as: xyz # for MapLibre
    output: s3a://planets/www/map
    url: https://tiles.example.org/map
