import pytest


@pytest.fixture(scope="session")
def generated(blockshop, tmp_path_factory):
    """Writes a random shop, as in generated(jobs=9, machines=7)."""
    folder = tmp_path_factory.mktemp("shops")

    def write(jobs, machines, seed=1):
        file = folder / f"shop-{jobs}x{machines}-{seed}.txt"
        file.write_text(blockshop("generate", "--jobs", jobs, "--machines", machines, "--seed", seed).stdout)
        return file

    return write
