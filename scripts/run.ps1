<#
.SYNOPSIS
Builds the program into build-vcpkg and starts it with the given arguments.

.DESCRIPTION
It needs Git, CMake, Python 3 and a C++20 compiler, and VCPKG_ROOT must name a clone of vcpkg.
The first run builds the libraries, which takes a while.
#>
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

function Invoke-Tool([string] $Name, [string[]] $Arguments) {
    if (-not (Get-Command $Name -ErrorAction SilentlyContinue)) {
        throw "$Name was not found. Install it, or start from a Developer PowerShell."
    }
    & $Name @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) {
        throw "$Name $Arguments failed."
    }
}

$root = Split-Path -Parent $PSScriptRoot
$build = Join-Path $root 'build-vcpkg'
$configured = Join-Path $build 'configured.txt'

if (-not (Test-Path -LiteralPath $configured)) {
    if (-not $env:VCPKG_ROOT) {
        throw 'Set VCPKG_ROOT to a clone of vcpkg.'
    }
    # glad writes the OpenGL loader. It gets a Python environment of its own.
    $python = Join-Path $build 'python'
    Invoke-Tool python @('-m', 'venv', $python)
    Invoke-Tool (Join-Path $python 'Scripts/python.exe') @('-m', 'pip', 'install', '--quiet', 'glad2>=2,<3')
    Invoke-Tool cmake @('-S', $root, '--preset', 'vcpkg', "-DGLAD_GENERATOR=$(Join-Path $python 'Scripts/glad.exe')")
    New-Item -Path $configured | Out-Null
}
Invoke-Tool cmake @('--build', $build, '--config', 'Release', '--target', 'penumbra', '--parallel')

# PowerShell reads an unquoted 1,2,3 as a list.
[string[]] $words = @($args | ForEach-Object { $_ -join ',' })
& (Join-Path $build 'penumbra.exe') @words
exit $LASTEXITCODE
