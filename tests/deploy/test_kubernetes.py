"""The manifests, without a cluster: against the schemas, and with each pod as a container."""

import asyncio
import re
import secrets
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import kubernetes_validate
import pytest
import yaml

from etcsim.recording import read_summary
from tests.deploy.engine import ROOT, errors
from tests.integration.processes import SHORT_RUN, inline_digest, need, until

MANIFESTS = ROOT / "deploy/kubernetes"


def rendered(folder):
    found = shutil.which("kubectl")
    need(found, "kubectl")
    # Google's kubectl asks a cluster which version to be. The real programs lie beside it.
    kubectl = max(Path(found).resolve().parent.glob("kubectl.1.*"), default=found)
    text = subprocess.run([kubectl, "kustomize", folder], capture_output=True, check=True).stdout
    return list(yaml.safe_load_all(text))


def jobs(resources):
    return {each["metadata"]["name"]: each["spec"] for each in resources if each["kind"] == "Job"}


@pytest.mark.slow
def test_every_resource_fits_the_kubernetes_schemas():
    apart = [yaml.safe_load((MANIFESTS / f).read_text()) for f in ("volume.yaml", "reader.yaml")]
    resources = rendered(MANIFESTS) + apart
    assert len(resources) == 11
    for resource in resources:
        kubernetes_validate.validate(resource, "1.33", strict=True)

    jobs(resources)["leu"]["backofLimit"] = 0
    with pytest.raises(kubernetes_validate.ValidationError):
        for resource in resources:
            kubernetes_validate.validate(resource, "1.33", strict=True)


def scaled(folder, workers, rbc_workers):
    """The Jobs, after the change that the manual describes."""
    shutil.copytree(MANIFESTS, folder / "kubernetes")
    for name, count in (("onboard", workers), ("trackside", rbc_workers)):
        file = folder / f"kubernetes/{name}.yaml"
        file.write_text(re.sub(r"completions: \d+", f"completions: {count}", file.read_text()))
    return jobs(rendered(folder / "kubernetes"))


def test_one_number_sets_the_pods_and_what_the_run_expects(tmp_path):
    found = scaled(tmp_path, 24, 3)
    assert found["rbc"]["parallelism"] == 3
    onboard = found["onboard"]
    assert onboard["completionMode"] == "Indexed"
    assert onboard["completions"] == onboard["parallelism"] == 24
    [start] = found["start"]["template"]["spec"]["containers"]
    assert {"--workers=24", "--rbc-workers=3"} <= set(start["args"])


@pytest.mark.containers
async def test_the_pods_carry_out_a_run_though_the_name_of_redis_resolves_15_s_late(
    client, image, tmp_path
):
    """Containers stand in for the cluster's Jobs, Service, Secret and volumes."""
    sources = {name: tmp_path / name for name in ("results", "scenario")}
    for folder in sources.values():
        folder.mkdir()
        folder.chmod(0o777)
    shutil.copy(SHORT_RUN, sources["scenario"] / "scenario.yaml")
    password = secrets.token_hex()
    with ExitStack() as cleanup:
        network = client.networks.create(f"etcsim-test-{secrets.token_hex(4)}", internal=True)
        cleanup.callback(network.remove)
        pods = {}
        for name, job in scaled(tmp_path, 2, 1).items():
            pod = job["template"]["spec"]
            [container] = pod["containers"]
            mounts = {each["name"]: each["mountPath"] for each in container["volumeMounts"]}
            for index in map(str, range(job.get("completions", 1))):
                made = client.containers.create(
                    image,
                    [word.replace("$(JOB_COMPLETION_INDEX)", index) for word in container["args"]],
                    environment={it["name"]: it.get("value", password) for it in container["env"]},
                    user=pod["securityContext"]["runAsUser"],
                    read_only=container["securityContext"]["readOnlyRootFilesystem"],
                    cap_drop=container["securityContext"]["capabilities"]["drop"],
                    tmpfs={mounts["tmp"]: ""},
                    volumes=[f"{sources[it]}:{mounts[it]}" for it in mounts if it != "tmp"],
                    network=network.name,
                    networking_config={network.name: client.api.create_endpoint_config([name])},
                    dns=["127.0.0.1"],
                )
                cleanup.callback(made.remove, force=True)
                pods[name, index] = made
        late = pods.pop(("redis", "0"))
        for each in pods.values():
            each.start()
        await until(lambda: "waiting for the run" in errors(pods["leu", "0"]), 180)
        await asyncio.sleep(15)
        late.start()
        for each in (*pods.values(), late):
            assert each.wait(timeout=180)["StatusCode"] == 0, errors(each)
    summary = read_summary(sources["results"] / "scenario-1")
    assert summary.digest == inline_digest(SHORT_RUN)
    assert len(summary.services) == 6
