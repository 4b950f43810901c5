# Copernicus DEM GLO-30: 26,450 float32 GeoTIFFs of a degree each, and none over the oceans.
# From the open bucket copernicus-dem-30m; see https://registry.opendata.aws/copernicus-dem for its
# licence. This is a job for a cluster: give it an --output in your own bucket.
inputs:
  - s3a://copernicus-dem-30m/Copernicus_DSM_COG_10_*_DEM/*_DEM.tif
output: out/copernicus-dem
fill: 0
solid-angles: fit
conf:
  fs.s3a.bucket.copernicus-dem-30m.aws.credentials.provider: org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider
  fs.s3a.bucket.copernicus-dem-30m.endpoint.region: eu-central-1
