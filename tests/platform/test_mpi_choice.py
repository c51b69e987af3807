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


def hdf5(machine: Machine, setting: str) -> str:
    """An HDF5 that describes itself to CMake, as all do from 2.0 on."""
    machine.put(
        "hdf5/lib/cmake/hdf5/hdf5-config.cmake",
        f"""set({setting})
        set(HDF5_INCLUDE_DIR ${{CMAKE_CURRENT_LIST_DIR}})
        foreach(name hdf5-shared hdf5_hl-shared)
          add_library(${{name}} SHARED IMPORTED)
          set_target_properties(${{name}} PROPERTIES
            IMPORTED_CONFIGURATIONS RELEASE IMPORTED_LOCATION_RELEASE /lib${{name}}.so)
        endforeach()""",
    )
    return f"-DHDF5_ROOT={machine.root}/hdf5"


def mpi(machine: Machine) -> str:
    """An MPI that CMake takes on trust."""
    machine.put("mpi/mpi.h")
    machine.put(
        "mpi/FindMPI.cmake",
        f"""set(MPI_C_FOUND TRUE)
        set(MPI_C_INCLUDE_DIRS {machine.root}/mpi)
        set(MPI_C_LIBRARIES ours)""",
    )
    return f"-DCMAKE_MODULE_PATH={machine.root}/mpi"


@pytest.mark.parametrize("name", ["HDF5_ENABLE_PARALLEL", "HDF5_PROVIDES_PARALLEL"])
def test_a_parallel_hdf5_is_known_by_either_name(machine: Machine, name: str) -> None:
    assert (
        machine.configure(mpi(machine), hdf5(machine, f"{name} ON")).value("SOTTO_WITH_MPI") == "ON"
    )


def test_a_serial_hdf5_beside_an_mpi_is_named(machine: Machine) -> None:
    outcome = machine.configure(mpi(machine), hdf5(machine, "HDF5_PROVIDES_PARALLEL OFF"))
    assert outcome.value("SOTTO_WITH_MPI") == "OFF"
    assert "hdf5) is not parallel" in outcome.text


def test_a_parallel_hdf5_without_an_mpi_is_an_error(machine: Machine) -> None:
    outcome = machine.configure(NO_MPI, hdf5(machine, "HDF5_PROVIDES_PARALLEL ON"))
    assert "is parallel, but no MPI was found" in outcome.failure()
