penumbra_library(settings)
