# The Earth from sea floor to ice sheets, in heights above the ellipsoid, as Cesium draws them.
# gebco.yaml and copernicus-dem.yaml say where those two come from. ArcticDEM and REMA are the Polar
# Geospatial Center's mosaics at 32 m (https://www.pgc.umn.edu/data): put their *_dem.tif files into
# the two folders. This is a job for a cluster: give it an --output in your own bucket, and put the
# downloads where the executors can read them.
output: out/whole-earth
body: earth
heights: ellipsoid
layout: packed
solid-angles: fit
layers:
  - name: gebco
    inputs: [downloads/gebco]
    variable: elevation
    heights: geoid
    credit: GEBCO Compilation Group
  - name: copernicus
    inputs:
      - s3a://copernicus-dem-30m/Copernicus_DSM_COG_10_*_DEM/*_DEM.tif
    # Its sea is 0. As missing data, it lets the sea floor show.
    nodata: 0
    # It is above EGM2008. To convert it exactly, give that model's grid as the job's geoid.
    heights: geoid
    blend: 300
    credit: Copernicus DEM, © DLR e.V. and Airbus Defence and Space GmbH, provided by the EU and ESA
  - name: arcticdem
    inputs: [downloads/arcticdem]
    heights: ellipsoid
    blend: 300
    credit: ArcticDEM, Polar Geospatial Center
  - name: rema
    inputs: [downloads/rema]
    heights: ellipsoid
    blend: 300
    credit: REMA, Byrd Polar and Climate Research Center and Polar Geospatial Center
conf:
  fs.s3a.bucket.copernicus-dem-30m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-30m.endpoint.region: eu-central-1
