# Copernicus's land at 30 m over GEBCO's sea floor at 450 m. gebco.yaml and copernicus-dem.yaml say
# where the data comes from. This is a job for a cluster: give it an --output in your own bucket,
# and put GEBCO where the executors can read it.
output: out/gebco-copernicus
body: earth
solid-angles: fit
layers:
  - name: gebco
    inputs: [downloads/gebco]
    variable: elevation
    credit: GEBCO Compilation Group
  - name: copernicus
    inputs:
      # The public GLO-30 lacks about 25 tiles of Armenia and Azerbaijan, so GLO-90 lies under it there.
      - s3a://copernicus-dem-90m/Copernicus_DSM_COG_30_N{38,39,40,41}_00_E0{4[3-9],50}_00_DEM/*_DEM.tif
      - s3a://copernicus-dem-30m/Copernicus_DSM_COG_10_*_DEM/*_DEM.tif
    # Its sea is 0. As missing data, it lets the sea floor show.
    nodata: 0
    credit: Copernicus DEM, © DLR e.V. and Airbus Defence and Space GmbH, provided by the EU and ESA
conf:
  # With endpoints of their own, these buckets are not looked for on the store of AWS_ENDPOINT_URL.
  fs.s3a.bucket.copernicus-dem-30m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-30m.endpoint: https://s3.eu-central-1.amazonaws.com
  fs.s3a.bucket.copernicus-dem-30m.endpoint.region: eu-central-1
  fs.s3a.bucket.copernicus-dem-90m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-90m.endpoint: https://s3.eu-central-1.amazonaws.com
  fs.s3a.bucket.copernicus-dem-90m.endpoint.region: eu-central-1
