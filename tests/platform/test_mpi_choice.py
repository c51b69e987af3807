import pytest
from conftest import Machine

NO_MPI = "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON"


@pytest.fixture(autouse=True)
def project(machine: Machine) -> None:
    machine.project("C", "include(MpiAndHdf5)", "SOTTO_WITH_MPI HDF5_LIBRARIES")


def test_an_mpi_that_is_installed_after_the_first_build_is_used(machine: Machine) -> None:
    fresh = machine.configure(folder="fresh")
    if fresh.value("SOTTO_WITH_MPI") != "ON":
        pytest.skip("this machine has no MPI with a parallel HDF5")
    machine.configure(NO_MPI)
    later = machine.configure("-DCMAKE_DISABLE_FIND_PACKAGE_MPI=OFF")
    assert later.value("SOTTO_WITH_MPI") == "ON"
    assert later.value("HDF5_LIBRARIES") == fresh.value("HDF5_LIBRARIES")


def test_an_mpi_that_is_required_and_absent_is_an_error(machine: Machine) -> None:
    line = machine.configure(NO_MPI, "-DSOTTO_MPI=REQUIRED").failure()
    assert "no MPI was found" in line
    assert "make MPI=0" in line


@pytest.mark.parametrize(("words", "choice"), [((), "REQUIRED"), (("MPI=0",), "OFF")])
def test_make_test_insists_on_mpi(machine: Machine, words: tuple[str, ...], choice: str) -> None:
    plan = machine.run("make", "--dry-run", "-C", machine.source, "test", *words).text
    assert f"-DSOTTO_MPI={choice}" in plan
    assert ("install-packages.sh build mpi" in plan) == (choice == "REQUIRED")
