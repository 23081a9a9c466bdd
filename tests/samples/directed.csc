<?xml version="1.0" encoding="UTF-8"?>
<simconf version="2022112801">
  <simulation>
    <radiomedium>
      org.contikios.cooja.radiomediums.DirectedGraphMedium
      <edge><source>1</source><dest>DGRMDestinationRadio<radio>2</radio><ratio>0.5</ratio></dest></edge>
      <edge><source>2</source><dest>DGRMDestinationRadio<radio>1</radio><ratio>0.25</ratio></dest></edge>
    </radiomedium>
    <motetype>
      org.contikios.cooja.contikimote.ContikiMoteType
      <mote>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="-1.5" y="2"/></interface_config>
        <interface_config>org.contikios.cooja.contikimote.interfaces.ContikiMoteID<id>1</id></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="20" y="2"/></interface_config>
        <interface_config>org.contikios.cooja.contikimote.interfaces.ContikiMoteID<id>2</id></interface_config>
      </mote>
    </motetype>
  </simulation>
</simconf>
