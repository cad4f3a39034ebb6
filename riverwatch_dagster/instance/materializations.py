"""Ending an asset's step with a materialization of its own for each partition.

Private API: the public way gives every partition of a run one data version, turns all of them green, and takes time
that grows with the square of their number if each has its own metadata. The benchmarks `history` and `importing`
depend on this.
"""

from collections.abc import Iterator, Sequence
from uuid import uuid4

import dagster as dg
from dagster._core.definitions.source_asset import SYSTEM_METADATA_KEY_SOURCE_ASSET_OBSERVATION
from dagster._core.events import DagsterEventBatchMetadata
from dagster._core.storage.tags import EXTERNALLY_MANAGED_ASSETS_TAG

# Dagster writes an event for each partition that a run plans, by which the UI shows it as in progress, or as failed.
# That takes as long as the materializations do. With these tags a run has only the events that its steps yield.
WITHOUT_PLANNED_EVENTS = {EXTERNALLY_MANAGED_ASSETS_TAG: "true"}

StepEvents = Iterator[dg.DagsterEvent | dg.Output[None]]


def end_step(context: dg.AssetExecutionContext, materializations: Sequence[dg.AssetMaterialization]) -> StepEvents:
    """The step must yield these events. They are written in batches, where the instance allows that."""
    step = context.get_step_execution_context()
    batch_id = str(uuid4())
    for number, materialization in enumerate(materializations, start=1):
        batch = DagsterEventBatchMetadata(batch_id, is_end=number == len(materializations))
        yield dg.DagsterEvent.asset_materialization(step, materialization, batch)
    # Later steps wait for an output. This key keeps Dagster from adding materializations of its own to it.
    yield dg.Output(None, metadata={SYSTEM_METADATA_KEY_SOURCE_ASSET_OBSERVATION: True})
