from random import Random

import pytest
from conftest import context
from model import check_program


@pytest.mark.parametrize(
    "master, memory, kills, first_seed",
    [
        ("local[2]", "512m", False, 0),
        ("local[2]", "40k", False, 100_000),
        ("local[2,3]", "40k", True, 200_000),
        ("local-cluster[2,1,512]", "100k", True, 300_000),
    ],
)
def test_programs_match_the_model(master, memory, kills, first_seed, pytestconfig):
    with context(master, python_worker_memory=memory) as sc:
        sc.setLogLevel("ERROR")
        for seed in range(first_seed, first_seed + pytestconfig.getoption("programs")):
            print("seed", seed)
            check_program(sc, Random(seed), kills)
