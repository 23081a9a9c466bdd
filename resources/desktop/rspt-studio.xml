<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rspt+json">
    <comment>RSPT Studio project</comment>
    <sub-class-of type="application/json"/>
    <icon name="rspt-studio"/>
    <glob pattern="*.rspt"/>
  </mime-type>
</mime-info>
