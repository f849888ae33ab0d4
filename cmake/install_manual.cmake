# Run by the installation. The manual's links are written for a checkout, so this points those to shaders and
# assets at their installed folders, and makes plain text of those to sources, which are not installed.
function(penumbra_relink_manual doc_folder)
    file(GLOB_RECURSE pages "${doc_folder}/*.md")
    foreach(page IN LISTS pages)
        file(READ "${page}" text)
        string(REGEX REPLACE [[\]\(((\.\./)*)(shaders|assets)]] [[](\1../../penumbra/\3]] text "${text}")
        string(REGEX REPLACE "\\[([^][]*)\\]\\((\\.\\./)*(src|tests|scripts|benchmarks)[^)]*\\)" [[\1]] text "${text}")
        file(WRITE "${page}" "${text}")
    endforeach()
endfunction()
