from dataclasses import replace

import pytest

from etcsim.errors import InputError
from tests.integration.processes import SHORT_RUN, inline_digest

pytestmark = pytest.mark.containers


async def test_the_fixture_runs_a_scenario_in_containers_and_leaves_none(etcsim_run, client, image):
    in_containers = replace(etcsim_run, runtime="containers", image=image)
    result = await in_containers(SHORT_RUN, workers=2)
    assert result.passed
    assert result.digest == inline_digest(SHORT_RUN)
    assert len(result.services) == 6
    containers = client.api.containers(all=True, filters={"ancestor": image})
    mounted = [mount["Source"] for each in containers for mount in each["Mounts"]]
    assert str(result.folder) not in mounted


async def test_a_missing_image_is_named(etcsim_run, client):
    with pytest.raises(InputError, match='no image "etcsim-absent"'):
        await replace(etcsim_run, image="etcsim-absent")(SHORT_RUN, runtime="containers")
