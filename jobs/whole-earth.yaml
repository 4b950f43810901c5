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
      # The public GLO-30 lacks about 25 tiles of Armenia and Azerbaijan, so GLO-90 lies under it there.
      - s3a://copernicus-dem-90m/Copernicus_DSM_COG_30_N{38,39,40,41}_00_E0{4[3-9],50}_00_DEM/*_DEM.tif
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
    # Its makers fill the sea of a coastal tile with the height of EGM96, and so do REMA's. As missing
    # data, that lets the sea floor show. With another geoid for the job, add its difference from EGM96.
    sea: 2
    blend: 300
    credit: ArcticDEM, Polar Geospatial Center
  - name: rema
    inputs: [downloads/rema]
    heights: ellipsoid
    sea: 2
    blend: 300
    credit: REMA, Byrd Polar and Climate Research Center and Polar Geospatial Center
conf:
  # With endpoints of their own, these buckets are not looked for on the store of AWS_ENDPOINT_URL.
  fs.s3a.bucket.copernicus-dem-30m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-30m.endpoint: https://s3.eu-central-1.amazonaws.com
  fs.s3a.bucket.copernicus-dem-30m.endpoint.region: eu-central-1
  fs.s3a.bucket.copernicus-dem-90m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-90m.endpoint: https://s3.eu-central-1.amazonaws.com
  fs.s3a.bucket.copernicus-dem-90m.endpoint.region: eu-central-1
