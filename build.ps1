<#
.SYNOPSIS
Builds, tests, lints, draws the gallery or packs.
.EXAMPLE
dotnet tool restore; dotnet pwsh build.ps1 lint test
#>
param(
    [Parameter(ValueFromRemainingArguments)]
    [ValidateSet('build', 'test', 'lint', 'format', 'figures', 'pack')]
    [string[]] $Targets = @('build')
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

$sources = @('src', 'tests', 'examples')

switch ($Targets) {
    'build' { dotnet build }
    'test' { dotnet test }
    'format' {
        dotnet fantomas @sources
        dotnet format style
        dotnet csharpier format @sources
    }
    'lint' {
        # The build is the type check and runs the .NET analyzers, with warnings as errors.
        dotnet build
        dotnet format style --verify-no-changes --no-restore
        dotnet csharpier check @sources
        dotnet fantomas --check @sources
        Get-ChildItem $sources -Recurse -Include *.fsproj, *.fsx | ForEach-Object { dotnet dotnet-fsharplint lint $_.FullName }
    }
    'figures' {
        dotnet run --project src/DengueEngine.Cli -- reproduce --data public --out artifacts/gallery
        ./scripts/gallery.ps1 artifacts/gallery figures
    }
    'pack' { dotnet pack --output artifacts/packages }
}
