graph [
  label "Ring"
  node [
    id 0
    label "Zürich"
    Longitude 8.55
    Latitude 47.37
  ]
  node [
    id 1
    label "A &amp; B"
    Longitude 7.45
    Latitude 46.95
  ]
  node [
    id 2
    label "None"
  ]
  node [
    id 3
    label "None"
  ]
  edge [
    source 0
    target 1
    id "e0"
    availability 0.99
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 2
    target 3
  ]
]
