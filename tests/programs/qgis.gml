<?xml version="1.0" encoding="utf-8" ?>
<ogr:FeatureCollection
     gml:id="aFeatureCollection"
     xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
     xsi:schemaLocation="http://ogr.maptools.org/ qgis.xsd"
     xmlns:ogr="http://ogr.maptools.org/"
     xmlns:gml="http://www.opengis.net/gml/3.2">
  <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 0</gml:lowerCorner><gml:upperCorner>1 2</gml:upperCorner></gml:Envelope></gml:boundedBy>
                                                                                                                                                                              
  <ogr:featureMember>
    <ogr:roads gml:id="roads.0">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 0</gml:lowerCorner><gml:upperCorner>1 1</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:LineString srsName="urn:ogc:def:crs:EPSG::4326" gml:id="roads.geom.0"><gml:posList>0 0 1 1</gml:posList></gml:LineString></ogr:geometryProperty>
      <ogr:fid>1</ogr:fid>
      <ogr:from_node>s</ogr:from_node>
      <ogr:to_node>a</ogr:to_node>
      <ogr:min_time>1.5</ogr:min_time>
      <ogr:max_time>5.5</ogr:max_time>
      <ogr:length>100</ogr:length>
      <ogr:oneway>B</ogr:oneway>
    </ogr:roads>
  </ogr:featureMember>
  <ogr:featureMember>
    <ogr:roads gml:id="roads.1">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 0</gml:lowerCorner><gml:upperCorner>0 1</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:LineString srsName="urn:ogc:def:crs:EPSG::4326" gml:id="roads.geom.1"><gml:posList>0 0 0 1</gml:posList></gml:LineString></ogr:geometryProperty>
      <ogr:fid>2</ogr:fid>
      <ogr:from_node>s</ogr:from_node>
      <ogr:to_node>b</ogr:to_node>
      <ogr:min_time>2.5</ogr:min_time>
      <ogr:max_time>3.5</ogr:max_time>
      <ogr:length>101</ogr:length>
      <ogr:oneway>F</ogr:oneway>
    </ogr:roads>
  </ogr:featureMember>
  <ogr:featureMember>
    <ogr:roads gml:id="roads.2">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 1</gml:lowerCorner><gml:upperCorner>1 1</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:LineString srsName="urn:ogc:def:crs:EPSG::4326" gml:id="roads.geom.2"><gml:posList>1 1 0 1</gml:posList></gml:LineString></ogr:geometryProperty>
      <ogr:fid>3</ogr:fid>
      <ogr:from_node>a</ogr:from_node>
      <ogr:to_node>b</ogr:to_node>
      <ogr:min_time>1.5</ogr:min_time>
      <ogr:max_time>1.5</ogr:max_time>
      <ogr:length>102</ogr:length>
      <ogr:oneway>F</ogr:oneway>
    </ogr:roads>
  </ogr:featureMember>
  <ogr:featureMember>
    <ogr:roads gml:id="roads.3">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 1</gml:lowerCorner><gml:upperCorner>1 2</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:LineString srsName="urn:ogc:def:crs:EPSG::4326" gml:id="roads.geom.3"><gml:posList>1 1 0 2</gml:posList></gml:LineString></ogr:geometryProperty>
      <ogr:fid>4</ogr:fid>
      <ogr:from_node>a</ogr:from_node>
      <ogr:to_node>c</ogr:to_node>
      <ogr:min_time>1.5</ogr:min_time>
      <ogr:max_time>7.5</ogr:max_time>
      <ogr:length>103</ogr:length>
      <ogr:oneway>F</ogr:oneway>
    </ogr:roads>
  </ogr:featureMember>
  <ogr:featureMember>
    <ogr:roads gml:id="roads.4">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"><gml:lowerCorner>0 1</gml:lowerCorner><gml:upperCorner>0 2</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:LineString srsName="urn:ogc:def:crs:EPSG::4326" gml:id="roads.geom.4"><gml:posList>0 1 0 2</gml:posList></gml:LineString></ogr:geometryProperty>
      <ogr:fid>5</ogr:fid>
      <ogr:from_node>b</ogr:from_node>
      <ogr:to_node>c</ogr:to_node>
      <ogr:min_time>3.5</ogr:min_time>
      <ogr:max_time>5.5</ogr:max_time>
      <ogr:length>104</ogr:length>
      <ogr:oneway>F</ogr:oneway>
    </ogr:roads>
  </ogr:featureMember>
</ogr:FeatureCollection>
