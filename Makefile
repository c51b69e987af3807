# make KOKKOS=/prefix uses your own Kokkos and Kokkos-Kernels; otherwise they are built once.
KOKKOS ?=
BUILD ?= build
CMAKE_FLAGS ?=

.PHONY: all configure run test lint install clean
.NOTPARALLEL:

all: configure
	@cmake --build $(BUILD) --target sotto_cli

configure:
	@scripts/install-packages.sh build
	@kokkos="$(KOKKOS)"; [ -n "$$kokkos" ] || kokkos=$$(scripts/build-kokkos.sh) && \
	  cmake --preset default -B $(BUILD) --log-level=WARNING -DCMAKE_PREFIX_PATH="$$kokkos" \
	    $(CMAKE_FLAGS) > /dev/null

# Each run gets a folder of its own, so that none overwrites another.
run: RESULTS := results/orszag-tang-$(shell date +%Y%m%d-%H%M%S)
run: all
	$(BUILD)/bin/sotto run orszag-tang --output $(RESULTS)
	@scripts/python.sh plot
	$(BUILD)/bin/sotto plot $(RESULTS) > /dev/null
	@echo "The overview is $(RESULTS)/overview.png"

test:
	@scripts/install-packages.sh build test
	@scripts/python.sh test
	@$(MAKE) --no-print-directory configure CMAKE_FLAGS="-DSOTTO_TESTS=ON $(CMAKE_FLAGS)"
	@cmake --build $(BUILD)
	@ctest --test-dir $(BUILD) --output-on-failure --parallel 2

lint:
	@scripts/install-packages.sh build test lint
	@$(MAKE) --no-print-directory configure CMAKE_FLAGS="-DSOTTO_TESTS=ON $(CMAKE_FLAGS)"
	@scripts/lint.sh $(BUILD)

install: all
	@cmake --install $(BUILD)

clean:
	rm -rf $(BUILD)
