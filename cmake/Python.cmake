# `sotto plot` looks for its Python half at ../share/sotto/python from the command. The build tree
# links there to the sources, so one rule serves before and after installing.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/sotto)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/share/sotto/python SYMBOLIC)

install(FILES python/launch.py python/pyproject.toml DESTINATION share/sotto/python)
install(DIRECTORY python/sotto DESTINATION share/sotto/python PATTERN __pycache__ EXCLUDE)
