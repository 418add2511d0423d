fluxc_add_layer(algebra fluxc_runtime ${FLINT_LIBRARIES} fmt::fmt)
