"""A nightly run of earth.yaml. It needs apache-airflow-providers-apache-spark and a connection to Spark."""

from datetime import datetime, timedelta

from airflow import DAG
from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator

with DAG("cubetiler_earth", schedule="0 3 * * *", start_date=datetime(2026, 1, 1), catchup=False, max_active_runs=1):
    SparkSubmitOperator(
        task_id="build",
        application="/opt/cubetiler/cubetiler.jar",
        java_class="org.cubetiler.cli.Main",
        application_args=[
            "build", "--job", "s3a://planets/jobs/earth.yaml",
            "--report", "s3a://planets/reports/earth-{{ dag_run.start_date.strftime('%Y%m%dT%H%M%S') }}.json",
        ],
        driver_memory="2g",
        executor_cores=4,
        executor_memory="4g",
        conf={"spark.locality.wait": "0"},
        # A retry resumes, once the dead run's lease has run out.
        retries=3,
        retry_delay=timedelta(minutes=1),
    )
