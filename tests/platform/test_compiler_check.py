import pytest
from conftest import Machine


@pytest.mark.parametrize(
    ("pretence", "cause"),
    [
        ("set(CMAKE_SYSTEM_NAME Darwin)", "needs Linux, and this is Darwin"),
        ("set(CMAKE_CXX_COMPILER_ID GNU)\nset(CMAKE_CXX_COMPILER_VERSION 8.5)", "is GNU 8.5. Name"),
        (
            "set(CMAKE_CXX_COMPILER_ID Clang)\nset(CMAKE_CXX_COMPILER_VERSION 13)",
            "is Clang 13. Name",
        ),
        (
            "set(CMAKE_REQUIRED_INCLUDES ${CMAKE_SOURCE_DIR}/old)",
            "lacks std::from_chars for double",
        ),
    ],
)
def test_what_cannot_build_sotto_is_refused(machine: Machine, pretence: str, cause: str) -> None:
    machine.put(
        "old/charconv", "namespace std { void from_chars(const char*, const char*, int&); }"
    )
    machine.project("CXX", f"include(Compiler)\n{pretence}\ninclude(Platform)")
    assert cause in machine.configure().failure()


def test_a_missing_library_is_named_with_its_package(machine: Machine) -> None:
    machine.project("NONE", "sotto_require(Absent libabsent-dev)")
    assert (
        "Absent was not found. Install it (in Debian, libabsent-dev)"
        in machine.configure().failure()
    )
