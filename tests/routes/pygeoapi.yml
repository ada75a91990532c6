# The least that pygeoapi starts with. Every value is invented.
server:
  bind: {host: 127.0.0.1, port: 0}
  url: ${URL}
  mimetype: application/json; charset=UTF-8
  encoding: utf-8
  languages: [en-US]
  map: {url: "${URL}/tiles", attribution: none}
logging: {level: ERROR}
metadata:
  identification:
    {title: Sample, description: Sample, keywords: [sample], keywords_type: theme, terms_of_service: none, url: "${URL}"}
  license: {name: none, url: "${URL}"}
  provider: {name: Sample, url: "${URL}"}
  contact: {name: Sample}
resources: {}
