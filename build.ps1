<#
.SYNOPSIS
Builds, tests, lints, draws the gallery, packs, or makes archives that need no .NET.
.EXAMPLE
dotnet tool restore; dotnet pwsh build.ps1 lint test
.EXAMPLE
dotnet pwsh build.ps1 pack archives -Platforms linux-x64,win-x64
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(ValueFromRemainingArguments)]
    [ValidateSet('build', 'test', 'lint', 'format', 'figures', 'pack', 'archives')]
    [string[]] $Targets = @('build'),

    [string[]] $Platforms = @('linux-x64', 'linux-arm64', 'osx-x64', 'osx-arm64', 'win-x64', 'win-arm64')
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

$sources = @('src', 'tests', 'examples')
$Platforms = $Platforms -split ','

function New-Archive([string] $Platform) {
    $version = dotnet msbuild src/DengueEngine.Cli -getProperty:Version
    $name = "dengue-$version-$Platform"
    $folder = Join-Path $PSScriptRoot "artifacts/archives/$name"
    if (Test-Path $folder) { Remove-Item $folder -Recurse }

    dotnet publish src/DengueEngine.Cli --runtime $Platform --self-contained --output $folder
    Copy-Item LICENSE, README.md $folder
    if ($Platform -like 'win-*') { Compress-Archive $folder "$folder.zip" -Force }
    else { tar -czf "$folder.tar.gz" -C artifacts/archives $name }
    Remove-Item $folder -Recurse
}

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
    'pack' { dotnet pack --output artifacts/packages "-p:ToolPlatforms=$($Platforms -join '+')" }
    'archives' { $Platforms | ForEach-Object { New-Archive $_ } }
}
