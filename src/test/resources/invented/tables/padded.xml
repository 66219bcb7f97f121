<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Insured Lives Mortality</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t=" 30  "> .000730</Y><Y t=" 31  "> .000763</Y><Y t=" 32  "> .000798</Y><Y t=" 33  "> .000837</Y><Y t=" 34  "> .000880</Y><Y t=" 35  "> .000927</Y><Y t=" 36  "> .000979</Y><Y t=" 37  "> .001036</Y><Y t=" 38  "> .001098</Y><Y t=" 39  "> .001167</Y><Y t=" 40  "> .001242</Y><Y t=" 41  "> .001324</Y><Y t=" 42  "> .001415</Y><Y t=" 43  "> .001514</Y><Y t=" 44  "> .001623</Y><Y t=" 45  "> .001743</Y><Y t=" 46  "> .001875</Y><Y t=" 47  "> .002019</Y><Y t=" 48  "> .002178</Y><Y t=" 49  "> .002352</Y><Y t=" 50  "> .002544</Y><Y t=" 51  "> .002754</Y><Y t=" 52  "> .002984</Y><Y t=" 53  "> .003238</Y><Y t=" 54  "> .003516</Y><Y t=" 55  "> .003821</Y><Y t=" 56  "> .004156</Y><Y t=" 57  "> .004524</Y><Y t=" 58  "> .004929</Y><Y t=" 59  "> .005372</Y><Y t=" 60  "> .005860</Y></Axis>
</Values></Table>
</XTbML>
