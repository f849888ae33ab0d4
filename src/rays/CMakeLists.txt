penumbra_library(rays penumbra_scene)
target_link_libraries(penumbra_rays PRIVATE embree::embree)
