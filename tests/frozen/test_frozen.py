"""The samples keep their paper, dot for dot, and their streams do not grow. refresh.py says how to change that."""

import pytest
from frozen.refresh import job_of, read_table, record_of

TABLE = read_table()
MOST_GROWTH = 16


@pytest.mark.parametrize("case", TABLE, ids=" ".join)
def test_the_paper_is_the_same_and_the_stream_has_not_grown(case):
    frozen = TABLE[case]
    today = record_of(job_of(case))
    assert (today.rows, today.digest) == (frozen.rows, frozen.digest)
    assert today.size <= frozen.size + MOST_GROWTH
