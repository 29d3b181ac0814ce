- id: findc-check
  name: findc check
  description: Reports find commands that break on other systems, or do not do what they say
  entry: findc check --known-kinds
  language: node
  types: [text]
- id: findc-fix
  name: findc check --fix
  description: Rewrites find commands so that they do the same on other systems
  entry: findc check --known-kinds --fix
  language: node
  types: [text]
