# Reads a tidy panel as period-by-location matrices.

read_panel <- function(path) {
  rows <- read.csv(path, encoding = "UTF-8")
  monthly <- nchar(rows$time_period[1]) == 7
  rows$start <- if (monthly) paste0(rows$time_period, "-01") else substr(rows$time_period, 1, 10)
  column <- function(name) tapply(rows[[name]], list(rows$start, rows$location), identity)
  cases <- column("disease_cases")
  list(cases = cases, column = column, dates = as.Date(rownames(cases)),
       per_year = if (monthly) 12 else 52, shapes = sub("csv$", "geojson", path))
}

# 0/1 matrix of locations whose borders come within about a kilometre; NULL without shapes.
adjacency <- function(panel, places = colnames(panel$cases)) {
  if (!file.exists(panel$shapes)) return(NULL)
  ids <- vapply(jsonlite::read_json(panel$shapes)$features, function(f) f$id, "")
  shapes <- sf::st_set_crs(sf::st_geometry(sf::st_read(panel$shapes, quiet = TRUE)), NA)[match(places, ids)]
  near <- sf::st_intersects(sf::st_buffer(shapes, 0.01), shapes, sparse = FALSE)
  matrix(1 * ((near | t(near)) & !diag(length(places))), length(places), dimnames = list(places, places))
}
