from concurrent.futures import ProcessPoolExecutor

from dask.distributed import Client, LocalCluster

from lepsnc_sage import networks, sweep, verify

if __name__ == "__main__":
    job = verify, networks.butterfly(), 2, 1, 1
    with ProcessPoolExecutor(2) as pool:
        print(sweep(*job, executor=pool).figures["fails"])

    options = {"threads_per_worker": 1, "preload": ["lepsnc_sage"], "dashboard_address": None}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        print(sweep(*job, executor=client.get_executor()).figures["fails"])
