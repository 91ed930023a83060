<#
.SYNOPSIS
Turns a result folder of `dengue reproduce` into a gallery that GitHub shows: its PNG figures, its short tables and an index.
#>
param([Parameter(Mandatory)] [string] $Results, [Parameter(Mandatory)] [string] $Gallery)

$ErrorActionPreference = 'Stop'

# Longer tables, and any that list reported counts, would hand on the sources' data.
$mostRows = 60
$countColumns = '(^|,)(actual|observed|reported|cases|disease_cases)(,|$)'

function Copy-Result([string] $file) {
    $target = Join-Path $Gallery $file
    New-Item -ItemType Directory -Force (Split-Path $target) | Out-Null
    Copy-Item (Join-Path $Results $file) $target
}

function Get-Text($match) { [Net.WebUtility]::HtmlDecode($match).Trim() -replace '([<>*\[\]])', '\$1' }

if (Test-Path $Gallery) {
    Get-ChildItem $Gallery -Recurse -Include *.png, *.csv | Remove-Item
}

$index = switch -Regex (Get-Content (Join-Path $Results 'index.html')) {
    '^<h2[^>]*>(.*)</h2>' { "## $(Get-Text $Matches[1])", '' }
    '^<h3>(.*)</h3>' { "### $(Get-Text $Matches[1])", '' }
    '^<p>(After .*)</p>' { (Get-Text $Matches[1]), '' }
    '^<figure>.*<img src="([^"]+)".* alt="([^"]*)"' {
        Copy-Result $Matches[1]
        "![$(Split-Path $Matches[1] -LeafBase)]($($Matches[1]))", '', (Get-Text $Matches[2]), ''
    }
    '^<p class="caption">(.*)<a class="file" href="([^"]+)"' {
        $caption, $file = $Matches[1], $Matches[2]
        $lines = @(Get-Content (Join-Path $Results $file))
        if ($lines.Count -le $mostRows + 1 -and $lines[0] -notmatch $countColumns) {
            Copy-Result $file
            "[$(Split-Path $file -Leaf)]($file): $(Get-Text $caption)", ''
        }
    }
}

$introduction = @'
# Gallery

Every study's figures and short tables, from `dengue reproduce --data public`. To draw them again, run `dotnet tool restore` and
`dotnet pwsh build.ps1 figures`. The papers' own data are not published, so these are their methods on other data; a column whose
name starts with `paper` holds a paper's numbers. Each figure names its data, and the [catalogue](../docs/catalogue.md) has the full
credits and terms.

*As published* follows a paper, and may see past its origin. *Real time* never does. So the gap between a method's two runs is the leak's
part, and the gap between its real-time run and `flat` is the method's own. Each [study's page](../docs/studies) gives both.

'@
(@($introduction) + $index -join "`n").TrimEnd() + "`n" | Set-Content -NoNewline (Join-Path $Gallery 'README.md')
